#include "core/rhythm/step_costs.h"

#include "core/rhythm/ticks.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

namespace pollex {
namespace {

constexpr int longestStep = 6 * ticks::quarter;
constexpr std::size_t stepLengths = longestStep + 1;
constexpr std::array kindsOfStep{3, 4, 6, 8, 9, 12, 16, 18, 24, 36, longestStep};

std::size_t kindOfStep(int length)
{
    return std::size_t(std::ranges::lower_bound(kindsOfStep, std::min(length, longestStep)) - kindsOfStep.begin());
}

std::size_t rowOf(int place, int previous)
{
    return (std::size_t(place) * kindsOfStep.size() + kindOfStep(previous)) * stepLengths;
}

float weightOfPlace(int place)
{
    return place == 0 ? 1 : place % 12 == 0 ? 0.3F : place % 6 == 0 ? 0.07F : place % 8 == 0 ? 0.03F : 0.005F;
}

/// Moves probabilities toward what was counted, the more so the more that is beside `doubt`.
void learnFrom(std::span<float> shares, std::span<const float> counts, float doubt)
{
    const float total = std::accumulate(counts.begin(), counts.end(), doubt);
    for (std::size_t length = 0; length < shares.size(); ++length)
        shares[length] = (counts[length] + doubt * shares[length]) / total;
}

std::vector<float> tableOf(const StepCounts& counts, int beat, float discount)
{
    std::vector<float> table(rowOf(beat, 0));
    for (const auto& [step, count] : counts)
        if (step.beat == beat)
            table[rowOf(step.place, step.previous) + std::size_t(step.length)] += std::max(count - discount, 0.0F);
    return table;
}

} // namespace

StepCounts countSteps(std::span<const int> onsets, int beat)
{
    StepCounts counts;
    int previous = beat;
    for (std::size_t n = 1; n < onsets.size(); ++n) {
        const int length = onsets[n] - onsets[n - 1];
        if (length <= 0)
            continue;
        const int kind = kindsOfStep[kindOfStep(std::exchange(previous, length))];
        if (length <= longestStep && ticks::areWritable(onsets[n - 1]) && ticks::areWritable(onsets[n]))
            ++counts[{beat, ticks::within(onsets[n - 1], beat), kind, length}];
    }
    return counts;
}

StepCosts::StepCosts(int beat, const StepCounts& general, const StepCounts& own) : m_beat(beat), m_costs(rowOf(beat, 0))
{
    // A step that a piece has only once may be the very mistake that its habits should mend.
    const std::array tables{tableOf(general, beat, 0), tableOf(own, beat, 1)};
    const auto row = [](auto& table, int place, int previous) {
        return std::span(table).subspan(rowOf(place, previous), stepLengths);
    };
    for (int place = 0; place < beat; ++place) {
        if (!ticks::areWritable(place))
            continue;
        std::array<float, stepLengths> shares{};
        std::array<float, stepLengths> counts{};
        for (int length = 1; length <= longestStep; ++length)
            if (ticks::areWritable(place + length))
                counts[std::size_t(length)] = weightOfPlace((place + length) % beat) / float(length * length + 36);
        learnFrom(shares, counts, 0);
        counts = {};
        for (const int previous : kindsOfStep)
            std::ranges::transform(counts, row(tables[0], place, previous), counts.begin(), std::plus());
        learnFrom(shares, counts, 100);
        for (const int previous : kindsOfStep) {
            const std::span<float> costs = row(m_costs, place, previous);
            std::ranges::copy(shares, costs.begin());
            learnFrom(costs, row(tables[0], place, previous), 60);
            learnFrom(costs, row(tables[1], place, previous), 8);
            std::ranges::transform(costs, costs.begin(), [](float share) { return -std::log(share + 1e-7F); });
        }
    }
}

float StepCosts::of(int place, int previous, int length) const
{
    constexpr float longRest = 8;
    return length > longestStep ? longRest + ofPlace((place + length) % m_beat)
                                : m_costs[rowOf(place, previous) + std::size_t(length)];
}

float StepCosts::ofPlace(int place) const
{
    return 0.4F - std::log(weightOfPlace(place % m_beat));
}

} // namespace pollex
