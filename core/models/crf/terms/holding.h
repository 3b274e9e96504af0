#pragma once

#include "core/music/strokes.h"

namespace pollex {

// The ties between strokes that may lie further apart than the two that a step of the chain remembers.

/// For each stroke, the first of a later chord that its key is not held through, for longer than legato alone would
/// keep it.
[[nodiscard]] std::vector<std::uint32_t> findHoldEnds(const Strokes& strokes);

/// For each stroke of a chord that is struck again, at once or after a bass, its stroke in that later chord; else 0.
[[nodiscard]] std::vector<std::uint32_t> findRestrikes(const Strokes& strokes);

} // namespace pollex
