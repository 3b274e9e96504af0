#include "core/models/crf/chain.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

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

/// A value for each finger: four in a vector register and one beside it.
struct Row {
    using Four = float __attribute__((vector_size(16))); // Platform: the vector extension of GCC and Clang.

    Four head{};
    float tail = 0;

    [[nodiscard]] static Row of(float value) { return {Four{} + value, value}; }

    [[nodiscard]] static Row at(const float* values)
    {
        Row row{.tail = values[4]};
        std::memcpy(&row.head, values, sizeof(Four));
        return row;
    }

    void put(float* values) const
    {
        std::memcpy(values, &head, sizeof(Four));
        values[4] = tail;
    }

    void addTo(float* values) const { (at(values) + *this).put(values); }
    [[nodiscard]] float sum() const { return (head[0] + head[1]) + (head[2] + head[3]) + tail; }
    [[nodiscard]] Row operator+(Row other) const { return {head + other.head, tail + other.tail}; }
    [[nodiscard]] Row operator*(Row other) const { return {head * other.head, tail * other.tail}; }
};

float highestOf(const std::array<float, 25>& values)
{
    Row top = Row::at(values.data());
    for (std::size_t row = 1; row < 5; ++row) {
        const Row other = Row::at(&values[5 * row]);
        top = {top.head > other.head ? top.head : other.head, std::max(top.tail, other.tail)};
    }
    return std::max({top.head[0], top.head[1], top.head[2], top.head[3], top.tail});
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
void normalise(const PerFinger<Row>& rows, float* values)
{
    const Row scale = Row::of(1 / (rows[0] + rows[1] + rows[2] + rows[3] + rows[4]).sum());
    for (std::size_t row = 0; row < 5; ++row)
        (rows[row] * scale + Row::of(1e-12F)).put(values + 5 * row);
}

/// One step of the backward pass: for each pair of earlier fingers, the sum over the new one.
PerFinger<Row> sumOverNewFinger(const float* factors, const PerFinger<Row>& after)
{
    PerFinger<Row> sums;
    for (std::size_t a = 0; a < 5; ++a) {
        const auto sum = [&](std::size_t b) { return (Row::at(factors + 25 * a + 5 * b) * after[b]).sum(); };
        sums[a] = Row{Row::Four{sum(0), sum(1), sum(2), sum(3)}, sum(4)};
    }
    return sums;
}

PerFinger<Row> timesEvidence(const float* pairs, const PerFinger<float>& evidence)
{
    PerFinger<Row> rows;
    for (std::size_t b = 0; b < 5; ++b)
        rows[b] = Row::at(pairs + 5 * b) * Row::at(evidence.data());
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
                (Row::at(&scores[n].near[5 * b]) + Row::at(&scores[n].far[5 * a]) +
                 Row::at(&weights[triples + 25 * a + 5 * b]))
                    .put(&factors[25 * a + 5 * b]);
        // The top is taken off, so that the factors stay in range.
        exponentiate(factors, highestOf(scores[n].near) + highestOf(scores[n].far), 1 / temperature);
    }
}

void Chain::substitute(std::size_t step, Finger from, Finger to)
{
    for (std::size_t a = 0; a < 5 && step + 1 < m_steps.size(); ++a)
        Row::at(&m_steps[step + 1].factors[25 * a + 5 * indexOf(to)])
            .put(&m_steps[step + 1].factors[25 * a + 5 * indexOf(from)]);
    for (std::size_t b = 0; b < 5 && step + 2 < m_steps.size(); ++b)
        Row::at(&m_steps[step + 2].factors[25 * indexOf(to) + 5 * b])
            .put(&m_steps[step + 2].factors[25 * indexOf(from) + 5 * b]);
}

void Chain::runForward(const Evidence& evidence)
{
    m_forward.resize(m_steps.size() + 1);
    m_forward[0] = m_start;
    for (std::size_t n = 0; n < m_steps.size(); ++n) {
        PerFinger<Row> next;
        for (std::size_t b = 0; b < 5; ++b) {
            Row sum;
            for (std::size_t a = 0; a < 5; ++a)
                sum = sum + Row::of(m_forward[n][5 * a + b]) * Row::at(&m_steps[n].factors[25 * a + 5 * b]);
            next[b] = sum * Row::at(evidence[n].data());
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
        Row joint;
        for (std::size_t b = 0; b < 5; ++b)
            joint = joint + Row::at(&m_forward[n + 1][5 * b]) * Row::at(&backward[5 * b]);
        (joint * Row::of(1 / joint.sum())).put(result[n].data());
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
        const PerFinger<Row> after = timesEvidence(backward.data(), evidence[n]);
        const PerFinger<Row> before = sumOverNewFinger(factors, after);
        Row total;
        for (std::size_t a = 0; a < 5; ++a)
            total = total + before[a] * Row::at(&m_forward[n][5 * a]);
        const float scale = factor / std::max(total.sum(), 1e-36F);
        for (std::size_t a = 0; a < 5; ++a) {
            for (std::size_t b = 0; b < 5; ++b) {
                const Row share =
                    Row::at(factors + 25 * a + 5 * b) * after[b] * Row::of(scale * m_forward[n][5 * a + b]);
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
