#include "core/music/recurrences.h"

#include "core/music/keyboard.h"
#include "core/support/random.h"

#include <bit>
#include <cmath>

namespace pollex {
namespace {

/// A hash of each chord as it follows the one before.
std::vector<std::uint64_t> chordHashes(const Strokes& strokes, Recurrences::Likeness likeness)
{
    std::vector<std::uint64_t> hashes;
    hashes.reserve(strokes.chords.size());
    for (const IndexRange chord : strokes.chords) {
        std::uint64_t hash = 0;
        for (std::size_t n = chord.first; n < chord.last; ++n) {
            const int key = strokes[n].key;
            const int step = n > 0 ? keyPosition(key) - keyPosition(strokes[n - 1].key) : 0;
            hash = mix(hash, static_cast<std::uint64_t>(
                                 likeness == Recurrences::Likeness::Passage ? key : 2 * step + int(isBlack(key))));
        }
        hashes.push_back(hash);
    }
    return hashes;
}

/// For each chord, how the time to the next compares with that from the last. It does not depend on the tempo.
std::vector<std::uint64_t> rhythmsOf(const Strokes& strokes)
{
    std::vector<std::uint64_t> rhythms(strokes.chords.size());
    const auto onsetOf = [&](std::size_t chord) { return strokes[strokes.chords[chord].first].onset; };
    for (std::size_t chord = 1; chord + 1 < rhythms.size(); ++chord) {
        const double ratio = (onsetOf(chord + 1) - onsetOf(chord)) / (onsetOf(chord) - onsetOf(chord - 1));
        rhythms[chord] = ratio < 0.4 ? 1 : ratio < 0.8 ? 2 : ratio < 1.25 ? 3 : ratio < 2.5 ? 4 : 5;
    }
    return rhythms;
}

} // namespace

Recurrences::Recurrences(const Strokes& strokes, Likeness likeness) : m_first(strokes.size()), m_counts(strokes.size())
{
    const std::size_t reach = likeness == Likeness::Passage ? 4 : 3;
    const std::vector<std::uint64_t> hashes = chordHashes(strokes, likeness);
    const std::vector<std::uint64_t> rhythms = rhythmsOf(strokes);
    // Open addressing, since a node for each class would be slow.
    std::vector<std::pair<std::uint64_t, std::size_t>> table(std::bit_ceil(2 * hashes.size() + 1));
    for (std::size_t chord = 0; chord < hashes.size(); ++chord) {
        std::uint64_t hash = 1;
        for (std::size_t near = chord - reach, place = 0; place <= 2 * reach;
             ++near, ++place) // Wraps around before the start.
            hash = hash * 1'000'003 +
                   (near >= hashes.size() ? 0 : hashes[near] + (place % (2 * reach) == 0 ? 0 : rhythms[near]));
        hash = mix(hash, 0) | 1U;
        std::size_t slot = (hash >> 1U) & (table.size() - 1);
        while (table[slot].first != 0 && table[slot].first != hash)
            slot = (slot + 1) & (table.size() - 1);
        if (table[slot].first == 0)
            table[slot] = {hash, chord};
        const IndexRange first = strokes.chords[table[slot].second];
        for (std::size_t place = 0; place < strokes.chords[chord].size(); ++place)
            ++m_counts[m_first[strokes.chords[chord].first + place] =
                           static_cast<std::uint32_t>(first.first + std::min(place, first.size() - 1))];
    }
}

void Recurrences::pool(std::span<PerFinger<float>> values, std::span<const float> weights) const
{
    std::vector<float> totals(values.size());
    for (std::size_t n = 0; n < values.size(); ++n) {
        PerFinger<float>& mean = values[m_first[n]];
        const float share = weights[n] / (totals[m_first[n]] += weights[n]);
        for (std::size_t finger = 0; finger < fingerCount; ++finger)
            mean[finger] += share * (values[n][finger] - mean[finger]);
    }
    for (std::size_t n = 0; n < values.size(); ++n)
        values[n] = values[m_first[n]];
}

} // namespace pollex
