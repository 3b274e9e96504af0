#pragma once

#include "core/music/strokes.h"

namespace pollex {

// The figures that a term of comfort looks for. Stroke `n` is a single note.

/// Whether the step to it, from another single note, is in a leg of the line that lies under the hand. A leg runs from
/// one turn, rest or leap to the next.
[[nodiscard]] bool needsNoCrossing(const Strokes& strokes, std::size_t n);

/// Whether it is an upper neighbour note, from which the line falls as far as the thumb would take it from 4.
[[nodiscard]] bool isTurnWithFingerToSpare(const Strokes& strokes, std::size_t n);

/// Whether a left hand leaps down to it, or to it and a key nearby, from further than it reaches, and back.
[[nodiscard]] bool isLoneBass(const Strokes& strokes, std::size_t n);

} // namespace pollex
