#include "core/models/trellis.h"

#include "core/support/errors.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace pollex {
namespace {

constexpr double never = -std::numeric_limits<double>::infinity();

/// One value per state of each step, packed end to end.
template <typename T>
class Layers {
public:
    /// Room that is reserved costs nothing until it is used, and growing would copy everything.
    explicit Layers(std::size_t steps)
    {
        m_values.reserve(32 * steps);
        m_starts.reserve(steps + 1);
    }

    std::span<T> add(std::size_t states)
    {
        m_values.resize(m_values.size() + states);
        m_starts.push_back(m_values.size());
        return (*this)[m_starts.size() - 2];
    }

    std::span<T> operator[](std::size_t step)
    {
        return std::span(m_values).subspan(m_starts[step], m_starts[step + 1] - m_starts[step]);
    }

private:
    std::vector<T> m_values;
    std::vector<std::size_t> m_starts{0};
};

/// Carries log weights across one step, from the `source` end of each arc to its `target` end.
class LogSum {
public:
    void advance(std::vector<double>& weights, std::span<const Arc> arcs, std::size_t states, double scale,
                 State Arc::* source, State Arc::* target)
    {
        constexpr double negligible = -20;
        m_peaks.assign(states, never);
        m_sums.assign(states, 0);
        for (const Arc& arc : arcs)
            m_peaks[arc.*target] = std::max(m_peaks[arc.*target], weights[arc.*source] + scale * arc.score);
        for (const Arc& arc : arcs)
            if (const double gap = weights[arc.*source] + scale * arc.score - m_peaks[arc.*target]; gap > negligible)
                m_sums[arc.*target] += std::exp(static_cast<float>(gap));

        const double top = std::ranges::max(m_peaks);
        weights.resize(states);
        for (std::size_t state = 0; state < states; ++state)
            weights[state] = m_peaks[state] - top + std::log(m_sums[state]);
    }

private:
    std::vector<double> m_peaks;
    std::vector<float> m_sums;
};

} // namespace

void Trellis::advance(std::size_t step, std::span<const double> before, BestArcs& best)
{
    best.scratch.clear();
    best.reset(expand(step, best.scratch));
    for (const Arc& arc : best.scratch)
        best.offer(arc, before[arc.from]);
}

HandEstimate bestPath(Trellis& trellis, std::size_t notes, std::stop_token stop)
{
    Layers<State> cameFrom(trellis.steps());
    std::vector<double> best{0};
    BestArcs next;
    for (std::size_t step = 0; step < trellis.steps(); ++step) {
        throwIfStopped(stop);
        trellis.advance(step, best, next);
        std::ranges::copy(next.sources, cameFrom.add(next.sources.size()).begin());
        best.swap(next.scores);
    }

    auto state = static_cast<State>(std::ranges::max_element(best) - best.begin());
    HandEstimate estimate{std::vector(notes, Finger::Thumb), best[state]};
    std::vector<Choice> choices;
    for (std::size_t step = trellis.steps(); step-- > 0;) {
        choices.clear();
        trellis.decide(step, state, choices);
        for (const Choice choice : choices)
            estimate.fingers[choice.note] = choice.finger;
        state = cameFrom[step][state];
    }
    return estimate;
}

std::vector<FingerProbabilities> marginals(Trellis& trellis, std::size_t notes, double temperature,
                                           std::stop_token stop)
{
    LogSum sum;
    Layers<float> forward(trellis.steps());
    std::vector<double> weights{0};
    std::vector<Arc> arcs;
    for (std::size_t step = 0; step < trellis.steps(); ++step) {
        throwIfStopped(stop);
        arcs.clear();
        const std::size_t states = trellis.expand(step, arcs);
        sum.advance(weights, arcs, states, 1 / temperature, &Arc::from, &Arc::to);
        std::ranges::copy(weights, forward.add(states).begin());
    }

    std::vector<FingerProbabilities> result(notes, FingerProbabilities{});
    std::vector<double> joint;
    std::vector<Choice> choices;
    std::ranges::fill(weights, 0);
    for (std::size_t step = trellis.steps(); step-- > 0;) {
        throwIfStopped(stop);
        joint.resize(weights.size());
        std::ranges::transform(weights, forward[step], joint.begin(), std::plus());
        const double top = std::ranges::max(joint);
        double total = 0;
        for (double& value : joint)
            total += value = std::exp(static_cast<float>(value - top));
        for (std::size_t state = 0; state < joint.size(); ++state) {
            if (joint[state] == 0)
                continue;
            choices.clear();
            trellis.decide(step, static_cast<State>(state), choices);
            for (const Choice choice : choices)
                result[choice.note][indexOf(choice.finger)] += static_cast<float>(joint[state] / total);
        }
        if (step > 0) {
            arcs.clear();
            trellis.expand(step, arcs);
            sum.advance(weights, arcs, forward[step - 1].size(), 1 / temperature, &Arc::to, &Arc::from);
        }
    }
    return result;
}

} // namespace pollex
