#pragma once

#include "core/music/hand_size.h"
#include "core/music/piece.h"

namespace pollex {

struct DifficultyPoint {
    double time = 0;
    double value = 0; ///< From 0, at rest, toward 1. A scale at eight notes a second is near 0.4.
};

/// A point for each chord of a hand: the effort of its strokes, stretches, crossings and leaps over the last second or
/// so. It is a rule of thumb for comparing passages and fingerings, not a fitted model. Unfingered notes are left out.
[[nodiscard]] std::vector<DifficultyPoint> difficultyCurve(std::span<const Note> notes, const Fingering& fingering,
                                                           Hand hand, HandSize size = {});

} // namespace pollex
