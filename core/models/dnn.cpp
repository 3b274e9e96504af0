#include "core/models/dnn.h"

#include "core/models/model_file.h"
#include "core/support/errors.h"

#include <nlohmann/json.hpp>

namespace pollex {
namespace {

using Scores = std::vector<PerFinger<float>>;

class IndependentPaths final : public Trellis {
public:
    IndependentPaths(const Scores& scores, const Constraints& constraints)
        : m_scores(scores), m_constraints(constraints)
    {
    }

    [[nodiscard]] std::size_t steps() const override { return m_scores.size(); }

    std::size_t expand(std::size_t step, std::vector<Arc>& arcs) override
    {
        const State sources = step == 0 ? 1 : fingerCount;
        for (State from = 0; from < sources; ++from)
            for (State to = 0; to < fingerCount; ++to)
                if (m_constraints.allowed(step).contains(allFingers[to]))
                    arcs.push_back({from, to, m_scores[step][to]});
        return fingerCount;
    }

    void decide(std::size_t step, State state, std::vector<Choice>& choices) const override
    {
        choices.push_back({step, allFingers[state]});
    }

private:
    const Scores& m_scores;
    Constraints m_constraints;
};

class DnnDecoder final : public Decoder {
public:
    explicit DnnDecoder(Scores scores) : Decoder(scores.size(), 1), m_scores(std::move(scores)) {}

    [[nodiscard]] std::unique_ptr<Trellis> trellis(const Constraints& constraints) const override
    {
        return std::make_unique<IndependentPaths>(m_scores, constraints);
    }

private:
    Scores m_scores;
};

} // namespace

Dnn::Dnn(WindowNetwork::Kind kind, PerHand<std::vector<float>> weights) : m_network(kind), m_weights(std::move(weights))
{
    for (const Hand hand : bothHands)
        requireInModel(m_weights[hand].size() == m_network.weightCount(), "it has the wrong number of weights");
}

std::unique_ptr<Decoder> Dnn::prepare(const HandPart& part, std::stop_token stop) const
{
    constexpr std::size_t batch = 48;
    const std::vector<WindowNetwork::Window> windows = WindowNetwork::windowsOf(part.notes);
    Scores scores;
    while (scores.size() < windows.size()) {
        throwIfStopped(stop);
        const Scores more = m_network.logProbabilities(
            m_weights[part.hand],
            std::span(windows).subspan(scores.size(), std::min(batch, windows.size() - scores.size())));
        scores.insert(scores.end(), more.begin(), more.end());
    }
    return std::make_unique<DnnDecoder>(std::move(scores));
}

std::string_view Dnn::kind() const
{
    return m_network.kind() == WindowNetwork::Kind::Lstm ? "lstm" : "ff";
}

Model Dnn::read(WindowNetwork::Kind kind, const nlohmann::json& json)
{
    const std::size_t count = WindowNetwork(kind).weightCount();
    return std::make_shared<Dnn>(kind, PerHand<std::vector<float>>{unpackWeights(json.at("right"), count),
                                                                   unpackWeights(json.at("left"), count)});
}

nlohmann::json Dnn::toJson() const
{
    return {{"right", packWeights(m_weights.right)}, {"left", packWeights(m_weights.left)}};
}

} // namespace pollex
