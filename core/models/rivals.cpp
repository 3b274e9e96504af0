#include "core/models/rivals.h"

#include "core/support/errors.h"

#include <algorithm>
#include <limits>

namespace pollex {
namespace {

constexpr double unreached = -std::numeric_limits<double>::infinity();

} // namespace

Rivals::Rivals(Trellis& trellis, std::size_t notes, std::stop_token stop)
    : m_trellis(trellis), m_bestPath(trellis.steps()), m_best(notes, Finger::Thumb), m_stepOfNote(notes)
{
    std::vector<Arc> arcs;
    for (std::size_t step = 0; step < trellis.steps(); ++step) {
        throwIfStopped(stop);
        arcs.clear();
        m_nodes.resize(m_nodes.size() + trellis.expand(step, arcs), {unreached});
        m_starts.push_back(m_nodes.size());
        const std::span<Node> nodes = nodesOf(step);
        for (const Arc& arc : arcs)
            if (const double score = arc.score + (step > 0 ? nodeAt(step - 1, arc.from).score : 0);
                score > nodes[arc.to].score)
                nodes[arc.to] = {score, arc.from};
    }

    std::vector<double> ahead;
    std::vector<Choice> choices;
    for (std::size_t step = trellis.steps(); step-- > 0;) {
        throwIfStopped(stop);
        const std::span<Node> nodes = nodesOf(step);
        ahead.resize(nodes.size());
        for (std::size_t state = 0; state < nodes.size(); ++state)
            nodes[state].score += ahead[state];
        m_bestPath[step] = step + 1 < trellis.steps()
                               ? nodeAt(step + 1, m_bestPath[step + 1]).from
                               : static_cast<State>(std::ranges::max_element(nodes, {}, &Node::score) - nodes.begin());
        choices.clear();
        trellis.decide(step, m_bestPath[step], choices);
        for (const auto [note, finger] : choices) {
            m_best[note] = finger;
            m_stepOfNote[note] = step;
        }
        if (step == 0)
            break;

        arcs.clear();
        trellis.expand(step, arcs);
        const std::span<Node> earlier = nodesOf(step - 1);
        std::vector<double> aheadOfEarlier(earlier.size(), unreached);
        for (const Arc& arc : arcs) {
            if (const double score = arc.score + ahead[arc.to]; score > aheadOfEarlier[arc.from]) {
                aheadOfEarlier[arc.from] = score;
                earlier[arc.from].to = arc.to;
            }
        }
        ahead = std::move(aheadOfEarlier);
    }
}

std::span<Rivals::Node> Rivals::nodesOf(std::size_t step)
{
    return std::span(m_nodes).subspan(m_starts[step], m_starts[step + 1] - m_starts[step]);
}

std::optional<Rival> Rivals::with(std::size_t note, Finger finger) const
{
    const std::size_t step = m_stepOfNote[note];
    if (finger == m_best[note])
        return Rival();
    std::vector<Choice> choices;
    State through = 0;
    double score = unreached;
    for (State state = 0; state < m_starts[step + 1] - m_starts[step]; ++state) {
        choices.clear();
        m_trellis.decide(step, state, choices);
        const auto isWanted = [&](Choice choice) { return choice.note == note && choice.finger == finger; };
        if (nodeAt(step, state).score > score && std::ranges::any_of(choices, isWanted)) {
            through = state;
            score = nodeAt(step, state).score;
        }
    }
    if (score == unreached)
        return std::nullopt;

    IndexRange apart{step, step + 1};
    Rival rival{.shortfall = nodeAt(step, m_bestPath[step]).score - score};
    m_trellis.decide(step, through, rival.changes);
    for (State state = nodeAt(step, through).from; apart.first > 0 && state != m_bestPath[apart.first - 1];
         state = nodeAt(apart.first, state).from)
        m_trellis.decide(--apart.first, state, rival.changes);
    for (State state = nodeAt(step, through).to; apart.last < m_bestPath.size() && state != m_bestPath[apart.last];
         state = nodeAt(apart.last++, state).to)
        m_trellis.decide(apart.last, state, rival.changes);
    std::erase_if(rival.changes, [&](Choice choice) { return choice.finger == m_best[choice.note]; });
    return rival;
}

} // namespace pollex
