#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

namespace pollex {

/// Gradient descent by Adam (Kingma and Ba 2015), with weight decay apart from the gradient.
class Descent {
public:
    /// A batch is always split into this many parts, so that the result does not depend on the number of cores.
    static constexpr std::size_t shards = 2;

    /// Adds the gradient of one part of the batch to a list of zeros.
    using Gradient = std::function<void(std::size_t shard, std::span<float> gradient)>;

    /// The weights shrink by `decay` times the rate at each step: toward zero or, if `anchored`, toward their start.
    explicit Descent(std::vector<float> weights, double decay = 0, bool anchored = false);

    void step(double rate, const Gradient& gradient);

    [[nodiscard]] const std::vector<float>& weights() const { return m_weights; }

    /// From now on `averaged` is over about the last of so many parts of the steps; at first, 20.
    void averageOverLastOf(double parts) { m_parts = parts; }

    /// The weights averaged over the last steps, which generalise better than the last ones.
    [[nodiscard]] const std::vector<float>& averaged() const { return m_averaged; }

private:
    std::vector<float> m_weights;
    std::vector<float> m_averaged;
    double m_parts = 20;
    std::vector<float> m_anchor;
    std::vector<float> m_mean;
    std::vector<float> m_square;
    std::array<std::vector<float>, shards> m_gradients;
    double m_decay;
    double m_steps = 0;
};

/// A rate that rises briefly to `peak` and falls to a tenth of it as `share` goes from 0 to 1.
[[nodiscard]] double scheduledRate(double peak, double share);

} // namespace pollex
