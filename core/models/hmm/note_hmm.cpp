#include "core/models/hmm/note_hmm.h"

#include "core/models/model_file.h"
#include "core/music/chords.h"
#include "core/support/errors.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cstring>
#include <limits>
#include <numeric>

namespace pollex {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(NoteHmmParameters::Tables, initial, transitions, outputs)

namespace {

void check(const NoteHmmParameters& parameters)
{
    const std::size_t order = parameters.order();
    requireInModel(order >= 1 && order <= NoteHmm::maxOrder && parameters.lambda.size() == order - 1,
                   "an HMM has one to three alphas and one lambda fewer");
    checkWeights(parameters.alpha);
    checkWeights(parameters.lambda);
    requireInModel(std::reduce(parameters.lambda.begin(), parameters.lambda.end()) <= 1 + 1e-9,
                   "the lambdas add up to more than 1");
    requireInModel(parameters.temperature >= 0.01, "the temperature is not positive");
    for (const Hand hand : bothHands) {
        const auto& tables = parameters.tables[hand];
        requireInModel(tables.transitions.size() == order && tables.outputs.size() == order, "a table is missing");
        checkTable(tables.initial, fingerCount);
        for (std::size_t lag = 1; lag <= order; ++lag) {
            checkTable(tables.transitions[lag - 1], fingerSequences(lag + 1));
            checkTable(tables.outputs[lag - 1], fingerPairs * intervalCount(parameters.pitches));
        }
    }
}

/// The log of the linear interpolation in section 5.3, for a note with `history` notes before it.
Table transitionScores(const NoteHmmParameters::Tables& tables, std::span<const double> lambda, std::size_t history)
{
    Table scores = history == 0 ? tables.initial : tables.transitions[history - 1];
    for (std::size_t window = 0; window < scores.size(); ++window) {
        const double highest = scores[window];
        for (std::size_t order = 1; order < history; ++order) {
            const Table& lower = tables.transitions[order - 1];
            scores[window] += lambda[order - 1] * (lower[window % lower.size()] - highest);
        }
        scores[window] = safeLog(scores[window]);
    }
    return scores;
}

/// Three of each interval's scores: for a fall within a chord, for notes in succession, and for a rise within a chord.
std::vector<PairScores> withChordRule(std::span<const PairScores> byInterval, Hand hand, bool enforced)
{
    std::vector<PairScores> result;
    result.reserve(3 * byInterval.size());
    for (const PairScores& plain : byInterval) {
        for (const int rise : {-1, 0, 1}) {
            PairScores& scores = result.emplace_back(plain);
            for (std::size_t pair = 0; pair < fingerPairs; ++pair)
                if (enforced &&
                    areCrossed(hand, 0, allFingers[pair / fingerCount], rise, allFingers[pair % fingerCount]))
                    scores[pair] -= forbidden;
        }
    }
    return result;
}

} // namespace

/// A state is the fingers of the last `order` notes as a number in base five, the oldest most significant.
class NoteHmm::HandDecoder final : public Decoder {
public:
    HandDecoder(const NoteHmm& model, const HandPart& part)
        : Decoder(part.notes.size(), model.m_parameters.temperature), m_scores(model.m_scores[part.hand]),
          m_order(model.m_parameters.order()), m_steps(part.notes.size())
    {
        for (std::size_t n = 0; n < part.notes.size(); ++n) {
            const Note& note = part.notes[n];
            for (std::size_t lag = 1; lag <= std::min(n, m_order); ++lag) {
                const Note& earlier = part.notes[n - lag];
                const int rise = struckTogether(earlier, note) ? std::clamp(note.key() - earlier.key(), -1, 1) : 0;
                m_steps[n][lag - 1] = static_cast<std::uint16_t>(
                    3 * intervalIndex(model.m_parameters.pitches, earlier.key(), note.key()) + std::size_t(rise + 1));
            }
        }
    }

    [[nodiscard]] HandEstimate best(const Constraints& constraints, std::stop_token stop) const override
    {
        if (!constraints.leanings.empty() ||
            std::ranges::any_of(constraints.pins, [](const Pin& pin) { return pin.size() > 1; }))
            return Decoder::best(constraints, stop);
        return m_order == 1   ? viterbi<1>(constraints, stop)
               : m_order == 2 ? viterbi<2>(constraints, stop)
                              : viterbi<3>(constraints, stop);
    }

    [[nodiscard]] std::unique_ptr<Trellis> trellis(const Constraints& constraints) const override
    {
        return std::make_unique<Paths>(*this, constraints);
    }

private:
    class Paths final : public Trellis {
    public:
        Paths(const HandDecoder& decoder, const Constraints& constraints)
            : m_decoder(decoder), m_constraints(constraints)
        {
        }

        [[nodiscard]] std::size_t steps() const override { return m_decoder.m_steps.size(); }

        std::size_t expand(std::size_t step, std::vector<Arc>& arcs) override
        {
            const std::size_t history = std::min(step, m_decoder.m_order);
            const Table& transitions = m_decoder.m_scores.transitions[history];
            const std::size_t states = fingerSequences(std::min(step + 1, m_decoder.m_order));
            std::array<PairScores, maxOrder> outputs{};
            for (std::size_t lag = 0; lag < history; ++lag)
                outputs[lag] = m_decoder.output(step, lag);

            const FingerSet allowed = m_constraints.allowed(step);
            for (std::size_t window = 0, to = 0; window < transitions.size(); ++window, ++to) {
                to = to == states ? 0 : to;
                const std::size_t finger = window % fingerCount;
                if (!allowed.contains(allFingers[finger]))
                    continue;
                const std::size_t left = m_constraints.pins.empty() ? window : asLeft(step, window, history);
                double score = transitions[left];
                for (std::size_t lag = 0, past = left / fingerCount; lag < history; ++lag, past /= fingerCount)
                    score += outputs[lag][past % fingerCount * fingerCount + finger];
                arcs.push_back({static_cast<State>(window / fingerCount), static_cast<State>(to), score});
            }
            return states;
        }

        void decide(std::size_t step, State state, std::vector<Choice>& choices) const override
        {
            choices.push_back({step, allFingers[state % fingerCount]});
        }

    private:
        /// A window of fingers with each substitution's last for its first, unless that note is of this step's chord.
        [[nodiscard]] std::size_t asLeft(std::size_t step, std::size_t window, std::size_t history) const
        {
            for (std::size_t lag = 0, unit = fingerCount; lag < history; ++lag, unit *= fingerCount) {
                const std::size_t struck = window / unit % fingerCount;
                if (m_decoder.m_steps[step][lag] % 3 == 1)
                    window += unit * indexOf(m_constraints.leaving(step - 1 - lag, allFingers[struck])) - unit * struck;
            }
            return window;
        }

        const HandDecoder& m_decoder;
        Constraints m_constraints;
    };

    /// What `bestPath` does on the trellis, with sizes that the compiler knows and two states at a time. Before the
    /// first note, the fingers count as thumbs that score nothing.
    template <std::size_t Order>
    [[nodiscard]] HandEstimate viterbi(const Constraints& constraints, const std::stop_token& stop) const
    {
        constexpr std::size_t states = fingerSequences(Order);
        constexpr std::size_t middles = states / fingerCount; // The fingers between the oldest and the new one.
        constexpr double never = -std::numeric_limits<double>::infinity();
        using Two = double __attribute__((vector_size(16))); // Platform: the vector extension of GCC and Clang.
        using Row = std::array<Two, (middles + 1) / 2>;
        std::array<Row, fingerPairs> transitions{};
        std::array<double, states> scores{};
        std::fill(scores.begin() + 1, scores.end(), never);
        std::vector<std::array<std::uint8_t, states>> oldestFingers(m_steps.size());

        for (std::size_t n = 0; n < m_steps.size(); ++n) {
            throwIfStopped(stop);
            for (std::size_t window = 0; n <= Order && window < states * fingerCount; ++window)
                transitions[window / states * fingerCount + window % fingerCount][window / fingerCount % middles / 2]
                           [window / fingerCount % middles % 2] =
                               m_scores.transitions[n][window % m_scores.transitions[n].size()];
            std::array<const double*, Order> outputs{};
            for (std::size_t lag = 0; lag < Order; ++lag)
                outputs[lag] = output(n, lag).data();

            PerFinger<Row> before;
            for (std::size_t oldest = 0; oldest < fingerCount; ++oldest) {
                std::memcpy(&before[oldest], &scores[oldest * middles], (middles - 1) * sizeof(double));
                before[oldest].back() = Two{scores[oldest * middles + middles - 1], 0};
            }
            const FingerSet allowed = constraints.allowed(n);
            for (std::size_t finger = 0; finger < fingerCount; ++finger) {
                Row top;
                Row from;
                for (std::size_t lane = 0; lane < top.size(); ++lane) {
                    Two best = before[0][lane] + transitions[finger][lane] + outputs[Order - 1][finger];
                    Two source{};
                    for (std::size_t oldest = 1; oldest < fingerCount; ++oldest) {
                        const std::size_t pair = oldest * fingerCount + finger;
                        const Two score = before[oldest][lane] + transitions[pair][lane] + outputs[Order - 1][pair];
                        source = score > best ? Two{} + double(oldest) : source;
                        best = score > best ? score : best;
                    }
                    top[lane] = best;
                    from[lane] = source;
                }
                const double barred = allowed.contains(allFingers[finger]) ? 0 : never;
#pragma GCC unroll 25
                for (std::size_t middle = 0; middle < middles; ++middle) {
                    double score = top[middle / 2][middle % 2] + barred;
                    for (std::size_t lag = 0, past = middle; lag + 1 < Order; ++lag, past /= fingerCount)
                        score += outputs[lag][past % fingerCount * fingerCount + finger];
                    scores[middle * fingerCount + finger] = score;
                    oldestFingers[n][middle * fingerCount + finger] =
                        static_cast<std::uint8_t>(from[middle / 2][middle % 2]);
                }
            }
        }

        auto state = static_cast<std::size_t>(std::ranges::max_element(scores) - scores.begin());
        HandEstimate estimate{std::vector<Finger>(m_steps.size()), scores[state]};
        for (std::size_t n = m_steps.size(); n-- > 0; state = oldestFingers[n][state] * middles + state / fingerCount)
            estimate.fingers[n] = allFingers[state % fingerCount];
        return estimate;
    }

    /// The factor of section 5.3 that joins note `n` to the one `lag` + 1 before it.
    [[nodiscard]] const PairScores& output(std::size_t n, std::size_t lag) const
    {
        static constexpr PairScores nothing{};
        return lag < n ? m_scores.outputs[lag][m_steps[n][lag]] : nothing;
    }

    const Scores& m_scores;
    std::size_t m_order;
    std::vector<std::array<std::uint16_t, maxOrder>> m_steps; ///< For each note and lag, a place in the outputs.
};

NoteHmmParameters NoteHmmParameters::published(std::size_t order)
{
    if (order == 1)
        return {.alpha = {0.964}};
    if (order == 2)
        return {.alpha = {0.556, 0.407}, .lambda = {0.474}};
    return {.alpha = {0.448, 0.292, 0.194}, .lambda = {0.470, 0.504}};
}

NoteHmm::NoteHmm(NoteHmmParameters parameters) : m_parameters(std::move(parameters))
{
    check(m_parameters);
    for (const Hand hand : bothHands) {
        const auto& tables = m_parameters.tables[hand];
        for (std::size_t history = 0; history <= m_parameters.order(); ++history)
            m_scores[hand].transitions.push_back(transitionScores(tables, m_parameters.lambda, history));
        for (std::size_t lag = 0; lag < m_parameters.order(); ++lag)
            m_scores[hand].outputs.push_back(withChordRule(outputScores(tables.outputs[lag], m_parameters.alpha[lag]),
                                                           hand, m_parameters.chordRule));
    }
}

std::unique_ptr<Decoder> NoteHmm::prepare(const HandPart& part, std::stop_token /*stop*/) const
{
    return std::make_unique<HandDecoder>(*this, part);
}

Model NoteHmm::fromJson(const nlohmann::json& json)
{
    const std::string pitches = json.at("pitches");
    requireInModel(pitches == "lattice" || pitches == "integral", "pitches are either lattice or integral");
    return std::make_shared<NoteHmm>(NoteHmmParameters{
        .alpha = json.at("alpha"),
        .lambda = json.at("lambda"),
        .pitches = pitches == "lattice" ? PitchRepresentation::Lattice : PitchRepresentation::Integral,
        .chordRule = json.at("chordRule"),
        .temperature = json.at("temperature"),
        .tables = {json.at("right"), json.at("left")},
    });
}

nlohmann::json NoteHmm::toJson() const
{
    return {
        {"alpha", m_parameters.alpha},
        {"lambda", m_parameters.lambda},
        {"pitches", m_parameters.pitches == PitchRepresentation::Lattice ? "lattice" : "integral"},
        {"chordRule", m_parameters.chordRule},
        {"temperature", m_parameters.temperature},
        {"right", m_parameters.tables.right},
        {"left", m_parameters.tables.left},
    };
}

} // namespace pollex
