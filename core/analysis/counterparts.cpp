#include "core/analysis/counterparts.h"

#include "core/music/intervals.h"
#include "core/music/tempo_map.h"
#include "core/support/errors.h"
#include "core/support/random.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace pollex {
namespace {

struct BarNote {
    long place = 0; ///< In its bar.
    int key = 0;
    std::size_t note = 0;

    auto operator<=>(const BarNote&) const = default;
};

using BarNotes = std::vector<BarNote>;

std::vector<BarNotes> notesByBar(const Piece& piece, int transposition)
{
    const TempoMap map(piece.tempi);
    std::vector<BarNotes> bars(piece.bars.size());
    for (std::size_t n = 0; n < piece.notes.size(); ++n) {
        const double time = piece.notes[n].beat();
        const std::size_t bar = barAt(piece.bars, time + 0.002);
        bars[bar].push_back({std::lround(12 * (map.quarters(time) - map.quarters(piece.bars[bar].start)) + 0.25),
                             piece.notes[n].key() + transposition, n});
    }
    for (BarNotes& bar : bars)
        std::ranges::sort(bar);
    return bars;
}

/// That under which most of the notes in a row come again.
int transpositionBetween(const Piece& before, const Piece& after)
{
    const auto runsOf = [](const std::vector<BarNotes>& bars, int shift) {
        std::set<std::uint64_t> runs;
        for (const BarNotes& bar : bars) {
            std::uint64_t run = 0;
            for (const BarNote& note : bar)
                runs.insert(
                    run = mix(mix(run, std::uint64_t(note.place)), std::uint64_t(note.key) + std::uint64_t(shift)));
        }
        return runs;
    };
    const std::vector<BarNotes> bars = notesByBar(before, 0);
    const std::set<std::uint64_t> wanted = runsOf(notesByBar(after, 0), 0);
    std::tuple<std::ptrdiff_t, int, int> best{-1, 0, 0};
    for (int shift = -2 * interval::octave; shift <= 2 * interval::octave; ++shift)
        best = std::max(
            best, {std::ranges::count_if(runsOf(bars, shift), [&](std::uint64_t run) { return wanted.contains(run); }),
                   -std::abs(shift), shift});
    return std::get<2>(best);
}

/// From 0 to 1. Keys in their order count too, for a bar whose rhythm has changed.
float likenessOfBars(const BarNotes& one, const BarNotes& other)
{
    if (one.empty() || other.empty())
        return one.size() == other.size() ? 1 : 0;
    std::size_t common = 0;
    for (auto left = one.begin(), right = other.begin(); left != one.end() && right != other.end();) {
        const auto order = std::tie(left->place, left->key) <=> std::tie(right->place, right->key);
        common += std::is_eq(order) ? 1 : 0;
        left += std::is_lteq(order) ? 1 : 0;
        right += std::is_gteq(order) ? 1 : 0;
    }
    const float share = float(2 * common) / float(one.size() + other.size());
    return std::max(share, std::ranges::equal(one, other, {}, &BarNote::key, &BarNote::key) ? 0.9F : 0.0F);
}

/// The pairs of bars in order that are most alike in sum, by the method of Needleman and Wunsch.
std::vector<std::pair<std::size_t, std::size_t>> pairBars(std::span<const BarNotes> before,
                                                          std::span<const BarNotes> after, const std::stop_token& stop)
{
    constexpr float leastLikeness = 0.3F;
    constexpr std::size_t mostPairs = 50'000'000;
    const std::size_t width = after.size() + 1;
    if (before.size() * width > mostPairs)
        throw Error("the scores have too many bars to be compared");
    std::vector<float> sums((before.size() + 1) * width);
    const auto sum = [&](std::size_t one, std::size_t other) -> float& { return sums[one * width + other]; };
    const auto paired = [&](std::size_t one, std::size_t other) {
        return sum(one + 1, other + 1) + likenessOfBars(before[one], after[other]) - leastLikeness;
    };
    for (std::size_t one = before.size(); one-- > 0;) {
        throwIfStopped(stop);
        for (std::size_t other = after.size(); other-- > 0;)
            sum(one, other) = std::max({paired(one, other), sum(one + 1, other), sum(one, other + 1)});
    }
    std::vector<std::pair<std::size_t, std::size_t>> pairs;
    for (std::size_t one = 0, other = 0; one < before.size() && other < after.size();) {
        if (paired(one, other) > sum(one, other) - 1e-3F)
            pairs.emplace_back(one++, other++);
        else
            ++(sum(one + 1, other) >= sum(one, other + 1) ? one : other);
    }
    return pairs;
}

} // namespace

std::vector<std::optional<std::size_t>> findCounterparts(const Piece& before, const Piece& after,
                                                         const std::stop_token& stop)
{
    std::vector<BarNotes> earlier = notesByBar(before, transpositionBetween(before, after));
    std::vector<BarNotes> later = notesByBar(after, 0);
    std::vector<std::optional<std::size_t>> counterparts(before.notes.size());
    using Test = bool (*)(const BarNote&, const BarNote&);
    // Unchanged, at another place, or with a corrected pitch.
    constexpr std::array<Test, 3> tests{
        [](const BarNote& one, const BarNote& other) { return one.place == other.place && one.key == other.key; },
        [](const BarNote& one, const BarNote& other) { return one.key == other.key; },
        [](const BarNote& one, const BarNote& other) {
            return one.place == other.place && std::abs(one.key - other.key) <= interval::second;
        }};
    for (const auto& [one, other] : pairBars(earlier, later, stop)) {
        for (const Test test : tests) {
            std::erase_if(earlier[one], [&, &candidates = later[other]](const BarNote& note) {
                const auto found =
                    std::ranges::find_if(candidates, [&](const BarNote& candidate) { return test(note, candidate); });
                if (found == candidates.end())
                    return false;
                counterparts[note.note] = found->note;
                candidates.erase(found);
                return true;
            });
        }
    }
    return counterparts;
}

} // namespace pollex
