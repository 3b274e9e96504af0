#pragma once

#include "core/music/strokes.h"

#include <functional>

namespace pollex {

/// Lets a pin speak for the places where its figure comes again. Strokes are sorted into classes by their surroundings,
/// in several ways from loose to strict, and each stroke hears the nearest pin of its class on either side.
class Echoes {
public:
    /// There is a weight for each way of sorting at each distance.
    static const std::size_t weightCount;

    explicit Echoes(const Strokes& strokes);

    /// Calls `hear` with a stroke that has no pin, a finger, and the weight that speaks for it.
    void forEach(std::span<const std::optional<Finger>> pins,
                 const std::function<void(std::size_t stroke, Finger finger, std::size_t weight)>& hear) const;

    /// The sum of those weights for each finger of each stroke.
    [[nodiscard]] std::vector<PerFinger<float>> bonus(std::span<const std::optional<Finger>> pins,
                                                      std::span<const float> weights) const;

    /// Adds the rule that a figure which is played over and over keeps its fingers until others are printed. It cannot
    /// be learned from marks, since an edition marks such a repeat only where the rule is broken.
    void addCarried(std::span<const std::optional<Finger>> pins, std::span<PerFinger<float>> sums,
                    std::size_t longestFigure, float weight) const;

    /// By how much the pins of each stroke's class differ from what was `expected` of them, summed over the ways. So a
    /// pianist's own habit carries over, and a pin that only confirms the model says little.
    [[nodiscard]] std::vector<PerFinger<float>> surprises(std::span<const std::optional<Finger>> pins,
                                                          std::span<const PerFinger<float>> expected) const;

private:
    /// For each way and stroke, the latest stroke before it of the same class, or `none`.
    std::vector<std::vector<std::uint32_t>> m_previous;
};

} // namespace pollex
