#pragma once

#include "core/music/hand_size.h"
#include "core/music/strokes.h"

namespace pollex {

// The ties between strokes that may lie further apart than the two that a step of the chain remembers.

/// For each stroke, the first of a later chord that its key is not held through, for longer than legato alone would
/// keep it. A key from which the hand is about to go further than it spans is let go at once.
[[nodiscard]] std::vector<std::uint32_t> findHoldEnds(const Strokes& strokes, HandSize size);

/// For each stroke of a chord that is struck again, at once or after a bass, its stroke in that later chord; else 0.
[[nodiscard]] std::vector<std::uint32_t> findRestrikes(const Strokes& strokes);

/// No key counts as held through more strokes.
inline constexpr std::size_t longestHold = 64;

} // namespace pollex
