#pragma once

#include "core/models/estimator.h"
#include "core/music/strokes.h"

namespace pollex {

/// The network scores a note for the fingering that it expects. Where a pin goes against that, its neighbours would
/// stay as they were, at the price of a hop or a crossing with no thumb. This takes `weight` off such fingers in
/// `bonus`.
void joinPins(const Strokes& strokes, std::span<const std::optional<Finger>> pins, const Constraints& constraints,
              std::span<const FingerProbabilities> expected, float weight, std::span<PerFinger<float>> bonus);

} // namespace pollex
