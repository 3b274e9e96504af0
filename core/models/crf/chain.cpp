#include "core/models/crf/chain.h"

#include <bit>
#include <cmath>
#include <numeric>

namespace pollex {
namespace {

/// Good to one part in 10,000, vectorised by the compiler, and the same on every system.
float quickExp(float value)
{
    const float power = std::min(std::max(value, -40.0F), 20.0F) * 1.44269504F + 127;
    const auto whole = static_cast<std::int32_t>(power);
    const float part = power - static_cast<float>(whole);
    return std::bit_cast<float>(whole << 23) * (1 + part * (0.695976F + part * (0.224940F + part * 0.079083F)));
}

void normalise(std::array<float, 25>& values)
{
    const float scale = 1 / std::accumulate(values.begin(), values.end(), 0.0F);
    for (float& value : values)
        value = value * scale + 1e-12F;
}

} // namespace

Chain::Evidence Chain::evidenceOf(std::span<const PerFinger<float>> bonus, float temperature)
{
    Evidence evidence(bonus.begin(), bonus.end());
    for (PerFinger<float>& factors : evidence)
        for (const float top = std::ranges::max(factors); float& factor : factors)
            factor = quickExp(std::max((factor - top) / temperature, -12.0F));
    return evidence;
}

void Chain::impose(std::span<const std::optional<Finger>> marks, Evidence& evidence, float doubt)
{
    for (std::size_t stroke = 0; stroke < marks.size(); ++stroke) {
        if (marks[stroke]) {
            evidence[stroke].fill(doubt);
            evidence[stroke][indexOf(*marks[stroke])] = 1;
        }
    }
}

void Chain::load(std::span<const StepScores> scores, std::span<const float> weights, bool opens, float temperature)
{
    m_start.fill(opens ? 0 : 1);
    m_start[0] = 1;
    m_steps.resize(scores.size());
    for (std::size_t n = 0; n < scores.size(); ++n) {
        auto& [factors, triples] = m_steps[n];
        triples = scores[n].triples;
        for (std::size_t a = 0; a < 5; ++a)
            for (std::size_t b = 0; b < 5; ++b)
                for (std::size_t c = 0; c < 5; ++c)
                    factors[25 * a + 5 * b + c] =
                        scores[n].near[5 * b + c] + scores[n].far[5 * a + c] + weights[triples + 25 * a + 5 * b + c];
        const float top = std::ranges::max(scores[n].near) + std::ranges::max(scores[n].far);
        for (const float scale = 1 / temperature; float& factor : factors)
            factor = quickExp((factor - top) * scale);
    }
}

void Chain::runForward(const Evidence& evidence)
{
    m_forward.assign(m_steps.size() + 1, {});
    m_forward[0] = m_start;
    for (std::size_t n = 0; n < m_steps.size(); ++n) {
        Pairs& next = m_forward[n + 1];
        for (std::size_t a = 0; a < 5; ++a)
            for (std::size_t b = 0; b < 5; ++b)
                for (std::size_t c = 0; c < 5; ++c)
                    next[5 * b + c] += m_forward[n][5 * a + b] * m_steps[n].factors[25 * a + 5 * b + c];
        for (std::size_t pair = 0; pair < 25; ++pair)
            next[pair] *= evidence[n][pair % 5];
        normalise(next);
    }
}

std::vector<PerFinger<float>> Chain::probabilities(const Evidence& evidence)
{
    runForward(evidence);
    std::vector<PerFinger<float>> result(m_steps.size());
    Pairs backward;
    backward.fill(1);
    for (std::size_t n = m_steps.size(); n-- > 0;) {
        Pairs after{};
        for (std::size_t b = 0; b < 5; ++b) {
            for (std::size_t c = 0; c < 5; ++c) {
                result[n][c] += m_forward[n + 1][5 * b + c] * backward[5 * b + c];
                after[5 * b + c] = backward[5 * b + c] * evidence[n][c];
            }
        }
        const float total = std::accumulate(result[n].begin(), result[n].end(), 0.0F);
        for (float& probability : result[n])
            probability /= total;
        for (std::size_t a = 0; a < 5; ++a)
            for (std::size_t b = 0; b < 5; ++b)
                backward[5 * a + b] =
                    std::inner_product(&after[5 * b], &after[5 * b] + 5, &m_steps[n].factors[25 * a + 5 * b], 0.0F);
        normalise(backward);
    }
    return result;
}

void Chain::addExpected(const Evidence& evidence, float factor, std::span<StepScores> byScore,
                        std::span<float> gradient)
{
    runForward(evidence);
    Pairs backward;
    backward.fill(1);
    std::array<float, 125> joint{};
    for (std::size_t n = m_steps.size(); n-- > 0;) {
        for (std::size_t pair = 0; pair < 25; ++pair)
            backward[pair] *= evidence[n][pair % 5];
        for (std::size_t a = 0; a < 5; ++a)
            for (std::size_t pair = 0; pair < 25; ++pair)
                joint[25 * a + pair] = m_steps[n].factors[25 * a + pair] * backward[pair];
        double total = 0;
        for (std::size_t pair = 0; pair < 25; ++pair) {
            backward[pair] = std::accumulate(&joint[5 * pair], &joint[5 * pair] + 5, 0.0F);
            total += double(backward[pair]) * m_forward[n][pair];
        }
        for (std::size_t pair = 0; pair < 25; ++pair) {
            const auto scale = static_cast<float>(factor / total * m_forward[n][pair]);
            for (std::size_t c = 0; c < 5; ++c) {
                const float share = joint[5 * pair + c] *= scale;
                byScore[n].near[pair % 5 * 5 + c] += share;
                byScore[n].far[pair / 5 * 5 + c] += share;
            }
        }
        if (!gradient.empty())
            for (std::size_t triple = 0; triple < joint.size(); ++triple)
                gradient[m_steps[n].triples + triple] += joint[triple];
        normalise(backward);
    }
}

} // namespace pollex
