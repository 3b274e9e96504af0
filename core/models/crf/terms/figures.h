#pragma once

#include "core/music/strokes.h"

namespace pollex {

// The figures that a term of comfort looks for. Stroke `n` is a single note.

/// Whether the step to it, from another single note, is in a leg of the line that lies under the hand. A leg runs from
/// one turn, rest or leap to the next.
[[nodiscard]] bool needsNoCrossing(const Strokes& strokes, std::size_t n);

/// Whether it is an upper neighbour note, from which the line falls as far as the thumb would take it from 4.
[[nodiscard]] bool isTurnWithFingerToSpare(const Strokes& strokes, std::size_t n);

/// Whether it is amid a trill that is written out.
[[nodiscard]] bool isInTrill(const Strokes& strokes, std::size_t n);

/// Whether it comes again amid five notes or more that rock between two keys, further apart than a step.
[[nodiscard]] bool isInRocking(const Strokes& strokes, std::size_t n);

/// How ill each finger suits it as a bass. That counts most where a left hand leaps down to it, or to it and the next
/// key, from further than it reaches, and back. It counts less where the hand only leaps up from it to a chord. Of two
/// such basses up to a fifth apart, neither is for the thumb.
[[nodiscard]] PerFinger<float> sharesOnBass(const Strokes& strokes, std::size_t n);

} // namespace pollex
