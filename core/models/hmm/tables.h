#pragma once

#include "core/music/keyboard.h"

#include <algorithm>
#include <span>
#include <vector>

namespace pollex {

/// How an output table sees the interval between two notes (section 5.2.2).
enum class PitchRepresentation { Lattice, Integral };

/// The paper's δp_max: wider leaps are all alike.
inline constexpr int maxLeap = 15;
inline constexpr std::size_t fingerPairs = fingerCount * fingerCount;

[[nodiscard]] constexpr std::size_t intervalCount(PitchRepresentation pitches)
{
    return (2 * maxLeap + 1) * (pitches == PitchRepresentation::Lattice ? 3UL : 1UL);
}

/// The column of an output table; on the lattice, 3(Δx + 15) + Δy + 1.
[[nodiscard]] constexpr std::size_t intervalIndex(PitchRepresentation pitches, int fromKey, int toKey)
{
    if (pitches == PitchRepresentation::Integral)
        return static_cast<std::size_t>(std::clamp(toKey - fromKey, -maxLeap, maxLeap)) + maxLeap;
    const LatticePoint from = latticePoint(fromKey);
    const LatticePoint to = latticePoint(toKey);
    const int index = 3 * (std::clamp(to.x - from.x, -maxLeap, maxLeap) + maxLeap) + to.y - from.y + 1;
    return static_cast<std::size_t>(index);
}

/// The number of sequences of `length` fingers.
[[nodiscard]] constexpr std::size_t fingerSequences(std::size_t length)
{
    return length == 0 ? 1 : fingerCount * fingerSequences(length - 1);
}

/// Probabilities, row after row. A transition table has a row of five for each sequence of earlier fingers, the oldest
/// varying slowest. An output table has a row of intervals for each pair of an earlier and a later finger.
using Table = std::vector<double>;

/// Throws `Error` unless `table` holds `size` probabilities.
void checkTable(const Table& table, std::size_t size);

/// Throws `Error` unless every weight is a number from 0 to 100.
void checkWeights(std::span<const double> weights);

/// A log that stays finite for a probability of zero.
[[nodiscard]] double safeLog(double probability);

/// A score for each pair of an earlier and a later finger, the earlier varying slowest.
using PairScores = std::array<double, fingerPairs>;

/// `weight` times the log of an output table, rearranged by interval.
[[nodiscard]] std::vector<PairScores> outputScores(const Table& output, double weight);

} // namespace pollex
