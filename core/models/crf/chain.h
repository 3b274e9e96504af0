#pragma once

#include "core/models/crf/potentials.h"

namespace pollex {

/// The forward-backward algorithm over all 25 pairs of fingers at each stroke: quicker than a trellis, and with no
/// fingering ruled out, as training needs, since editions do print fingerings with faults.
class Chain {
public:
    /// A factor on each finger of each stroke; all 1 leaves it free.
    using Evidence = std::vector<PerFinger<float>>;

    /// From a score to add to each finger.
    [[nodiscard]] static Evidence evidenceOf(std::span<const PerFinger<float>> bonus, float temperature = 1);

    /// Makes every finger but the marked one very unlikely, though not impossible: some marks are misprints.
    static void impose(std::span<const std::optional<Finger>> marks, Evidence& evidence, float doubt = 0.002F);

    /// `opens` says that the first stroke is the first of its hand. Scores are divided by `temperature`.
    void load(std::span<const StepScores> scores, std::span<const float> weights, bool opens, float temperature = 1);

    /// After `load`: the strokes that follow go on from the finger `to`, where `step` was struck with `from`.
    void substitute(std::size_t step, Finger from, Finger to);

    /// Adds `factor` times the probability of each pair to `byScore`, and of each triple to its place in `gradient`
    /// unless that is empty.
    void addExpected(const Evidence& evidence, float factor, std::span<StepScores> byScore, std::span<float> gradient);

    /// Each stroke's probability for each finger.
    [[nodiscard]] std::vector<PerFinger<float>> probabilities(const Evidence& evidence);

private:
    using Pairs = std::array<float, 25>;

    struct Step {
        std::array<float, 128> factors{}; ///< 125, and padding to whole vector registers.
        std::uint32_t triples = 0;
    };

    void runForward(const Evidence& evidence);

    std::vector<Step> m_steps;
    std::vector<Pairs> m_forward;
    Pairs m_start{};
};

} // namespace pollex
