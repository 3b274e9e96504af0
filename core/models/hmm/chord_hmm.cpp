#include "core/models/hmm/chord_hmm.h"

#include "core/models/hmm/chord_paths.h"
#include "core/models/model_file.h"

#include <nlohmann/json.hpp>

#include <cmath>

namespace pollex {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(ChordHmmParameters::Tables, horizontalTransition, horizontalOutput,
                                   verticalTransition, verticalOutput)

namespace {

using Voice = SoundingChord::Voice;

std::vector<PairScores> pairScores(const Table& transition, double beta, const Table& output, double gamma)
{
    checkTable(transition, fingerPairs);
    checkTable(output, fingerPairs * intervalCount(PitchRepresentation::Lattice));
    checkWeights(std::array{beta, gamma});
    std::vector<PairScores> scores = outputScores(output, gamma);
    for (std::size_t pair = 0; pair < fingerPairs; ++pair) {
        const double score = beta * safeLog(transition[pair]);
        for (PairScores& byPair : scores)
            byPair[pair] += score;
    }
    return scores;
}

/// The scores of each finger on `to`, given `finger` on `from`.
const double* scoresAfter(const std::vector<PairScores>& scores, const Voice& from, Finger finger, const Voice& to)
{
    return &scores[intervalIndex(PitchRepresentation::Lattice, from.key, to.key)][indexOf(finger) * fingerCount];
}

} // namespace

class ChordHmm::HandDecoder final : public Decoder {
public:
    HandDecoder(const ChordHmm& model, const HandPart& part)
        : Decoder(part.notes.size(), model.m_parameters.temperature), m_scores(model.m_scores[part.hand]),
          m_zeta(model.m_parameters.zeta), m_hand(part.hand), m_notes(part.notes), m_chords(findSoundingChords(m_notes))
    {
    }

    [[nodiscard]] std::unique_ptr<Trellis> trellis(const Constraints& constraints) const override
    {
        return std::make_unique<Paths>(*this, constraints);
    }

private:
    class Paths final : public ChordPaths {
    public:
        Paths(const HandDecoder& decoder, const Constraints& constraints)
            : ChordPaths(decoder.m_notes, decoder.m_chords, decoder.m_hand, constraints, chordShapes),
              m_decoder(decoder)
        {
        }

        std::size_t expand(std::size_t step, std::vector<Arc>& arcs) override
        {
            const std::vector<Voice>& voices = voicesAt(step);
            const ChordShapes& shapes = shapesAt(step);
            const double weight = std::pow(static_cast<double>(voices.size()), -m_decoder.m_zeta);
            m_vertical.clear();
            for (std::size_t to = 0; to < shapes.size(); ++to)
                m_vertical.push_back(weight * m_decoder.vertical(voices, shapes[to]));

            for (std::size_t from = 0; from < (step == 0 ? 1 : shapesAt(step - 1).size()); ++from) {
                m_horizontal.assign(voices.size(), {});
                if (step > 0)
                    addHorizontal(step, from, weight);
                for (std::size_t to = 0; to < shapes.size(); ++to) {
                    double score = m_vertical[to];
                    for (std::size_t voice = 0; voice < voices.size(); ++voice)
                        score += m_horizontal[voice][indexOf(shapes[to][voice])];
                    arcs.push_back({static_cast<State>(from), static_cast<State>(to), score});
                }
            }
            return shapes.size();
        }

    private:
        /// What each finger on each voice of chord `step` scores after the chord before had that `shape`.
        void addHorizontal(std::size_t step, std::size_t shape, double weight)
        {
            const std::vector<Voice>& before = voicesAt(step - 1);
            const std::vector<Voice>& voices = voicesAt(step);
            for (std::size_t to = 0; to < voices.size(); ++to) {
                for (std::size_t from = 0; from < before.size(); ++from) {
                    const Finger earlier = leaving(step - 1, shape, from);
                    const double* scores =
                        scoresAfter(m_decoder.m_scores.horizontal, before[from], earlier, voices[to]);
                    const bool sameNote = before[from].note == voices[to].note;
                    for (const Finger finger : allFingers)
                        m_horizontal[to][indexOf(finger)] +=
                            weight * scores[indexOf(finger)] - (sameNote && finger != earlier ? forbidden : 0);
                }
            }
        }

        const HandDecoder& m_decoder;
        std::vector<double> m_vertical;
        std::vector<PerFinger<double>> m_horizontal;
    };

    [[nodiscard]] double vertical(std::span<const Voice> voices, std::span<const Finger> shape) const
    {
        double score = 0;
        for (std::size_t high = 1; high < voices.size(); ++high)
            for (std::size_t low = 0; low < high; ++low)
                score += scoresAfter(m_scores.vertical, voices[low], shape[low], voices[high])[indexOf(shape[high])];
        return score;
    }

    const Scores& m_scores;
    double m_zeta;
    Hand m_hand;
    std::vector<Note> m_notes;
    std::vector<SoundingChord> m_chords;
};

ChordHmm::ChordHmm(ChordHmmParameters parameters) : m_parameters(std::move(parameters))
{
    checkWeights(std::array{m_parameters.zeta});
    requireInModel(m_parameters.temperature >= 0.01, "the temperature is not positive");
    for (const Hand hand : bothHands) {
        const auto& tables = m_parameters.tables[hand];
        m_scores[hand] = {pairScores(tables.horizontalTransition, m_parameters.horizontalTransition,
                                     tables.horizontalOutput, m_parameters.horizontalOutput),
                          pairScores(tables.verticalTransition, m_parameters.verticalTransition, tables.verticalOutput,
                                     m_parameters.verticalOutput)};
    }
}

std::unique_ptr<Decoder> ChordHmm::prepare(const HandPart& part, std::stop_token /*stop*/) const
{
    return std::make_unique<HandDecoder>(*this, part);
}

Model ChordHmm::fromJson(const nlohmann::json& json)
{
    return std::make_shared<ChordHmm>(ChordHmmParameters{
        .horizontalTransition = json.at("horizontalTransition"),
        .verticalTransition = json.at("verticalTransition"),
        .horizontalOutput = json.at("horizontalOutput"),
        .verticalOutput = json.at("verticalOutput"),
        .zeta = json.at("zeta"),
        .temperature = json.at("temperature"),
        .tables = {json.at("right"), json.at("left")},
    });
}

nlohmann::json ChordHmm::toJson() const
{
    return {
        {"horizontalTransition", m_parameters.horizontalTransition},
        {"verticalTransition", m_parameters.verticalTransition},
        {"horizontalOutput", m_parameters.horizontalOutput},
        {"verticalOutput", m_parameters.verticalOutput},
        {"zeta", m_parameters.zeta},
        {"temperature", m_parameters.temperature},
        {"right", m_parameters.tables.right},
        {"left", m_parameters.tables.left},
    };
}

} // namespace pollex
