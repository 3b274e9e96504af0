#pragma once

#include "core/models/crf/potentials.h"
#include "core/models/estimator.h"

// What teachers hold to, and editions cannot teach: their corpus has no slurs or ornaments, and prints a finger on a
// repeated note only where it changes.
namespace pollex {

/// Adds the priors for repeated notes, slurs, staccato and ornaments.
void addHabits(const Strokes& strokes, Hand hand, std::span<StepScores> scores);

/// The network scores a note for the fingering that it expects. Where a pin goes against that, this keeps the notes
/// next to it from staying as they were, at the price of a sliding finger or a crossing with no thumb.
void joinPins(const Strokes& strokes, std::span<const std::optional<Finger>> pins, const Constraints& constraints,
              std::span<const FingerProbabilities> expected, std::span<PerFinger<float>> bonus);

/// Where a held or slurred line would break because its next note needs the same finger, the finger that can take the
/// key over in time. `fingers` has an entry per stroke, and a choice names a stroke.
[[nodiscard]] std::vector<Choice> findSubstitutions(const Strokes& strokes, std::span<const Finger> fingers,
                                                    HandSize size);

} // namespace pollex
