#pragma once

#include <span>
#include <vector>

namespace pollex {

/// A network with one hidden layer, which scores barrings from what `describeBarrings` says of them.
class BarringJudge {
public:
    [[nodiscard]] static std::size_t weightCount();

    /// Keeps both.
    BarringJudge(std::span<const float> weights, std::span<const float> features);

    /// Of each barring, among those given.
    [[nodiscard]] const std::vector<float>& logProbabilities() const { return m_scores; }
    /// Adds to the weights' gradient, from that of each barring's score.
    void addGradient(std::span<const float> ofScores, std::span<float> gradient) const;

private:
    std::span<const float> m_weights;
    std::span<const float> m_features;
    std::vector<float> m_hidden;
    std::vector<float> m_scores;
};

} // namespace pollex
