#include "core/training/descent.h"

#include "core/support/parallel.h"

#include <algorithm>
#include <cmath>

namespace pollex {

Descent::Descent(std::vector<float> weights, double decay, bool anchored)
    : m_weights(std::move(weights)), m_averaged(m_weights), m_anchor(m_weights.size()), m_mean(m_weights.size()),
      m_square(m_weights.size()), m_decay(decay)
{
    if (anchored)
        m_anchor = m_weights;
    m_gradients.fill(std::vector<float>(m_weights.size()));
}

void Descent::step(double rate, const Gradient& gradient)
{
    forEachInParallel(shards, [&](std::size_t shard) {
        std::ranges::fill(m_gradients[shard], 0.0F);
        gradient(shard, m_gradients[shard]);
    });

    constexpr float meanMemory = 0.9F;
    constexpr float squareMemory = 0.999F;
    constexpr float tiny = 1e-12F; // Keeps the moments of unused weights clear of the slow denormal numbers.
    ++m_steps;
    const auto stride =
        static_cast<float>(rate * std::sqrt(1 - std::pow(squareMemory, m_steps)) / (1 - std::pow(meanMemory, m_steps)));
    const auto shrink = static_cast<float>(rate * m_decay);
    const auto blend = static_cast<float>(std::min(1.0, m_parts / m_steps));
    static_assert(shards == 2);
#pragma GCC ivdep
    for (std::size_t n = 0; n < m_weights.size(); ++n) {
        const float slope = m_gradients[0][n] + m_gradients[1][n] + tiny;
        m_mean[n] += (1 - meanMemory) * (slope - m_mean[n]);
        m_square[n] += (1 - squareMemory) * (slope * slope - m_square[n]);
        m_weights[n] -= stride * m_mean[n] / (std::sqrt(m_square[n]) + 1e-3F) + shrink * (m_weights[n] - m_anchor[n]);
        m_averaged[n] += blend * (m_weights[n] - m_averaged[n]);
    }
}

double scheduledRate(double peak, double share)
{
    return peak * std::min(0.1 + 30 * share, 1 - 0.9 * share);
}

} // namespace pollex
