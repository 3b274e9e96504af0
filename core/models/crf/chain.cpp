#include "core/models/crf/chain.h"

#include "core/models/crf/finger_row.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace pollex {
namespace {

/// Good to one part in 10,000, vectorised by the compiler, and the same on every system.
[[gnu::always_inline]] inline float quickExp(float value)
{
    const float power = std::min(std::max(value, -40.0F), 20.0F) * 1.44269504F + 127;
    const auto whole = static_cast<std::int32_t>(power);
    const float part = power - static_cast<float>(whole);
    return std::bit_cast<float>(whole << 23) * (1 + part * (0.695976F + part * (0.224940F + part * 0.079083F)));
}

float highestOf(const std::array<float, 25>& values)
{
    FingerRow top = FingerRow::at(values.data());
    for (std::size_t row = 1; row < 5; ++row)
        top = top.orHigher(FingerRow::at(&values[5 * row]));
    return top.highest();
}

[[gnu::always_inline]] inline void exponentiateAll(std::array<float, 128>& values, float top, float scale)
{
    for (float& value : values)
        value = quickExp((value - top) * scale);
}

#ifdef __x86_64__
[[gnu::target("avx2")]] void exponentiateAvx2(std::array<float, 128>& values, float top, float scale)
{
    exponentiateAll(values, top, scale);
}
#endif

void exponentiate(std::array<float, 128>& values, float top, float scale)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2"))
        return exponentiateAvx2(values, top, scale);
#endif
    exponentiateAll(values, top, scale);
}

/// Scales 25 values to a sum of 1, and keeps each clear of zero.
void normalise(const PerFinger<FingerRow>& rows, float* values)
{
    const FingerRow scale = FingerRow::of(1 / (rows[0] + rows[1] + rows[2] + rows[3] + rows[4]).sum());
    for (std::size_t row = 0; row < 5; ++row)
        (rows[row] * scale + FingerRow::of(1e-12F)).put(values + 5 * row);
}

/// One step of the backward pass: for each pair of earlier fingers, the sum over the new one.
PerFinger<FingerRow> sumOverNewFinger(const float* factors, const PerFinger<FingerRow>& after)
{
    PerFinger<FingerRow> sums;
    for (std::size_t a = 0; a < 5; ++a) {
        const auto sum = [&](std::size_t b) { return (FingerRow::at(factors + 25 * a + 5 * b) * after[b]).sum(); };
        sums[a] = FingerRow{FingerRow::Four{sum(0), sum(1), sum(2), sum(3)}, sum(4)};
    }
    return sums;
}

PerFinger<FingerRow> timesEvidence(const float* pairs, const PerFinger<float>& evidence)
{
    PerFinger<FingerRow> rows;
    for (std::size_t b = 0; b < 5; ++b)
        rows[b] = FingerRow::at(pairs + 5 * b) * FingerRow::at(evidence.data());
    return rows;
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
                (FingerRow::at(&scores[n].near[5 * b]) + FingerRow::at(&scores[n].far[5 * a]) +
                 FingerRow::at(&weights[triples + 25 * a + 5 * b]))
                    .put(&factors[25 * a + 5 * b]);
        // The top is taken off, so that the factors stay in range.
        exponentiate(factors, highestOf(scores[n].near) + highestOf(scores[n].far), 1 / temperature);
    }
}

void Chain::substitute(std::size_t step, Finger from, Finger to)
{
    for (std::size_t a = 0; a < 5 && step + 1 < m_steps.size(); ++a)
        FingerRow::at(&m_steps[step + 1].factors[25 * a + 5 * indexOf(to)])
            .put(&m_steps[step + 1].factors[25 * a + 5 * indexOf(from)]);
    for (std::size_t b = 0; b < 5 && step + 2 < m_steps.size(); ++b)
        FingerRow::at(&m_steps[step + 2].factors[25 * indexOf(to) + 5 * b])
            .put(&m_steps[step + 2].factors[25 * indexOf(from) + 5 * b]);
}

void Chain::runForward(const Evidence& evidence)
{
    m_forward.resize(m_steps.size() + 1);
    m_forward[0] = m_start;
    for (std::size_t n = 0; n < m_steps.size(); ++n) {
        PerFinger<FingerRow> next;
        for (std::size_t b = 0; b < 5; ++b) {
            FingerRow sum;
            for (std::size_t a = 0; a < 5; ++a)
                sum = sum + FingerRow::of(m_forward[n][5 * a + b]) * FingerRow::at(&m_steps[n].factors[25 * a + 5 * b]);
            next[b] = sum * FingerRow::at(evidence[n].data());
        }
        normalise(next, m_forward[n + 1].data());
    }
}

std::vector<PerFinger<float>> Chain::probabilities(const Evidence& evidence)
{
    runForward(evidence);
    std::vector<PerFinger<float>> result(m_steps.size());
    Pairs backward;
    backward.fill(1);
    for (std::size_t n = m_steps.size(); n-- > 0;) {
        FingerRow joint;
        for (std::size_t b = 0; b < 5; ++b)
            joint = joint + FingerRow::at(&m_forward[n + 1][5 * b]) * FingerRow::at(&backward[5 * b]);
        (joint * FingerRow::of(1 / joint.sum())).put(result[n].data());
        normalise(sumOverNewFinger(m_steps[n].factors.data(), timesEvidence(backward.data(), evidence[n])),
                  backward.data());
    }
    return result;
}

void Chain::addExpected(const Evidence& evidence, float factor, std::span<StepScores> byScore,
                        std::span<float> gradient)
{
    runForward(evidence);
    Pairs backward;
    backward.fill(1);
    for (std::size_t n = m_steps.size(); n-- > 0;) {
        const float* factors = m_steps[n].factors.data();
        const PerFinger<FingerRow> after = timesEvidence(backward.data(), evidence[n]);
        const PerFinger<FingerRow> before = sumOverNewFinger(factors, after);
        FingerRow total;
        for (std::size_t a = 0; a < 5; ++a)
            total = total + before[a] * FingerRow::at(&m_forward[n][5 * a]);
        const float scale = factor / std::max(total.sum(), 1e-36F);
        for (std::size_t a = 0; a < 5; ++a) {
            for (std::size_t b = 0; b < 5; ++b) {
                const FingerRow share =
                    FingerRow::at(factors + 25 * a + 5 * b) * after[b] * FingerRow::of(scale * m_forward[n][5 * a + b]);
                share.addTo(&byScore[n].near[5 * b]);
                share.addTo(&byScore[n].far[5 * a]);
                if (!gradient.empty())
                    share.addTo(&gradient[m_steps[n].triples + 25 * a + 5 * b]);
            }
        }
        normalise(before, backward.data());
    }
}

} // namespace pollex
