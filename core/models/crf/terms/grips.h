#pragma once

#include "core/models/crf/potentials.h"
#include "core/models/crf/preferences.h"

namespace pollex {

// The terms of comfort for keys that the hand takes at once. Each takes the costs of stroke `n` off its scores.

/// A finger pays for what it must stretch to the chord's outer keys, even if the thumb and the little finger take
/// those. Of what a medium hand would stretch too, only a part counts, and only on the outer keys themselves. A full
/// chord also pays for doing without the thumb, and a wide one for leaving its far end to the inner fingers.
void chargeGrip(const Strokes& strokes, std::size_t n, HandSize size, float weight, StepScores& scores);

/// Stroke `n` and the one before it are in one chord, and no finger is busy.
void chargeNeighboursInChord(const Strokes& strokes, std::size_t n, const Preferences& preferences, StepScores& scores);

/// A chord and a note or chord that lie side by side and follow quickly are one broken chord. So each key should have a
/// finger that it could have if all were struck at once.
void chargeOneGrip(const Strokes& strokes, std::size_t n, HandSize size, float weight, StepScores& scores);

} // namespace pollex
