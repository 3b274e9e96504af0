#include "core/music/recurrences.h"

#include "core/music/keyboard.h"
#include "core/support/random.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace pollex {
namespace {

using Hashes = std::vector<std::uint64_t>;

template <typename... Values>
std::uint64_t hashOf(Values... values)
{
    constexpr std::uint64_t base = 1'000'003;
    std::uint64_t hash = 1;
    ((hash = hash * base + static_cast<std::uint64_t>(values)), ...);
    return mix(hash, 0);
}

/// Mixes into each of `hashes` the `tokens` from `first` to `last` places further on. Beyond either end, all are 0.
void addWindows(Hashes& hashes, const Hashes& tokens, int first, int last)
{
    constexpr std::uint64_t base = 0x9E3779B97F4A7C15;
    const auto tokenAt = [&](std::ptrdiff_t place) {
        return place >= 0 && place < std::ssize(tokens) ? tokens[static_cast<std::size_t>(place)] : 0;
    };
    std::uint64_t window = 0;
    std::uint64_t weightOfLeaving = 1;
    for (int place = first; place <= last; ++place) {
        window = window * base + tokenAt(place);
        weightOfLeaving *= base;
    }
    for (std::ptrdiff_t place = 0; first <= last && place < std::ssize(hashes); ++place) {
        hashes[static_cast<std::size_t>(place)] += window;
        window = window * base + tokenAt(place + last + 1) - weightOfLeaving * tokenAt(place + first);
    }
}

/// The way from the stroke before.
std::uint64_t stepTo(const Strokes& strokes, std::size_t n, Likeness likeness)
{
    const int rise = strokes[n].key - strokes[n - 1].key;
    const int direction = std::clamp(rise, -1, 1);
    const int semitones = std::abs(rise);
    switch (likeness) {
    case Likeness::KeysInAnyOctave:
        return hashOf(rise, strokes[n].chord - strokes[n - 1].chord, strokes.chords[strokes[n].chord].size());
    case Likeness::Shape:
        return hashOf(direction * whiteKeysIn(semitones));
    case Likeness::Contour:
        return hashOf(direction * (1 + int(semitones > 2) + int(semitones > 5) + int(semitones > 9)));
    default:
        return hashOf(rise);
    }
}

Hashes hashesOfStrokes(const Strokes& strokes, Surroundings alike)
{
    Hashes hashes(strokes.size());
    Hashes steps(strokes.size());
    for (std::size_t n = 0; n < strokes.size(); ++n) {
        const IndexRange chord = strokes.chords[strokes[n].chord];
        const int key = strokes[n].key;
        const int own = alike.likeness == Likeness::Keys              ? key
                        : alike.likeness == Likeness::KeysInAnyOctave ? key % 12
                        : alike.likeness == Likeness::Shape           ? int(isBlack(key))
                                                                      : 0;
        hashes[n] = hashOf(chord.size(), n - chord.first, own);
        steps[n] = n > 0 ? stepTo(strokes, n, alike.likeness) : 0;
    }
    addWindows(hashes, steps, 1 - alike.before, alike.after);
    return hashes;
}

/// For each chord, how the time to the next compares with that from the last. It does not depend on the tempo.
Hashes rhythmsOf(const Strokes& strokes)
{
    Hashes rhythms(strokes.chords.size());
    const auto onsetOf = [&](std::size_t chord) { return strokes[strokes.chords[chord].first].onset; };
    for (std::size_t chord = 1; chord + 1 < rhythms.size(); ++chord) {
        const double ratio = (onsetOf(chord + 1) - onsetOf(chord)) / (onsetOf(chord) - onsetOf(chord - 1));
        rhythms[chord] = hashOf(int(ratio >= 0.4) + int(ratio >= 0.8) + int(ratio >= 1.25) + int(ratio >= 2.5));
    }
    return rhythms;
}

Hashes hashesOfChords(const Strokes& strokes, Surroundings alike)
{
    const bool byKeys = alike.likeness == Likeness::Passage;
    Hashes chords(strokes.chords.size());
    for (std::size_t n = 0; n < strokes.size(); ++n) {
        const int key = strokes[n].key;
        const int step = n > 0 ? keyPosition(key) - keyPosition(strokes[n - 1].key) : 0;
        std::uint64_t& hash = chords[strokes[n].chord];
        hash = hashOf(hash, byKeys ? key : 2 * step + int(isBlack(key)));
    }
    Hashes hashes(chords.size());
    addWindows(hashes, chords, byKeys ? -alike.before : 1 - alike.before, alike.after);
    addWindows(hashes, rhythmsOf(strokes), 1 - alike.before, alike.after - 1);
    return hashes;
}

/// For each hash, the place of the latest equal one before it.
std::vector<std::uint32_t> latestEqual(const Hashes& hashes)
{
    // Open addressing, since a node for each class would be slow.
    std::vector<std::uint32_t> table(std::bit_ceil(2 * hashes.size() + 1), Recurrences::none);
    std::vector<std::uint32_t> latest(hashes.size());
    for (std::uint32_t place = 0; place < hashes.size(); ++place) {
        std::size_t slot = (hashes[place] >> 24U) & (table.size() - 1);
        while (table[slot] != Recurrences::none && hashes[table[slot]] != hashes[place])
            slot = (slot + 1) & (table.size() - 1);
        latest[place] = std::exchange(table[slot], place);
    }
    return latest;
}

std::vector<std::uint32_t> previousByChords(const Strokes& strokes, Surroundings alike)
{
    const std::vector<std::uint32_t> chords = latestEqual(hashesOfChords(strokes, alike));
    std::vector<std::uint32_t> previous(strokes.size(), Recurrences::none);
    for (std::size_t n = 0; n < strokes.size(); ++n)
        if (const std::uint32_t earlier = chords[strokes[n].chord]; earlier != Recurrences::none)
            previous[n] =
                static_cast<std::uint32_t>(strokes.chords[earlier].first + n - strokes.chords[strokes[n].chord].first);
    return previous;
}

} // namespace

Recurrences::Recurrences(const Strokes& strokes, Surroundings alike)
    : m_first(strokes.size()),
      m_previous(alike.likeness >= Likeness::Passage ? previousByChords(strokes, alike)
                                                     : latestEqual(hashesOfStrokes(strokes, alike)))
{
    for (std::uint32_t n = 0; n < m_first.size(); ++n)
        m_first[n] = m_previous[n] == none ? n : m_first[m_previous[n]];
}

} // namespace pollex
