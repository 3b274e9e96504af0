#include "core/models/crf/crf.h"

#include "core/models/crf/chain.h"
#include "core/models/crf/echo.h"
#include "core/models/crf/habits.h"
#include "core/models/crf/playable_paths.h"
#include "core/models/crf/stroke_features.h"
#include "core/models/model_file.h"
#include "core/music/recurrences.h"
#include "core/support/errors.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <mutex>

namespace pollex {
namespace {

class CrfDecoder final : public Decoder {
public:
    CrfDecoder(const CrfParameters& model, const HandPart& part, const StrokeFeatures& features, std::stop_token stop)
        : Decoder(part.notes.size(), model.temperature), m_model(model), m_strokes(features.strokes()),
          m_size(part.size), m_scores(Potentials(model.encoder, part.size).scoreAll(model.weights, features, stop))
    {
        if (model.featureVersion < 2) // Such a model goes on giving the fingers that it always gave.
            return;
        addHabits(m_strokes, part.hand, m_scores);
        m_passages.emplace(m_strokes, Recurrences::Likeness::Passage);
        m_figures.emplace(m_strokes, Recurrences::Likeness::Figure);
    }

    /// The single likeliest fingering often takes a rare road where many similar ones share the likelihood. So each
    /// finger also earns its own probability, which leans the choice toward what most good fingerings have in common.
    [[nodiscard]] HandEstimate best(const Constraints& constraints, std::stop_token stop) const override
    {
        constexpr float lean = 8;
        const StrokePins pins = pinsOfStrokes(m_strokes, constraints.pins);
        Bonus bonus = bonusOf(constraints, pins);
        for (std::size_t stroke = 0; stroke < pins.size() && !constraints.leanings.empty(); ++stroke)
            for (const std::uint32_t note : m_strokes.notesOf(stroke))
                for (std::size_t finger = 0; finger < fingerCount; ++finger)
                    bonus[stroke][finger] += temperature() * constraints.leanings[note][finger];
        Bonus shares = sharesOf(constraints, pins, bonus, stop);
        if (m_passages)
            agreeAcrossRecurrences(pins, shares);
        for (std::size_t stroke = 0; stroke < pins.size(); ++stroke)
            for (std::size_t finger = 0; finger < fingerCount; ++finger)
                bonus[stroke][finger] += lean * shares[stroke][finger];

        PlayablePaths paths(scored(), constraints, std::move(bonus));
        HandEstimate estimate = bestPath(paths, m_strokes.notes.size(), stop);
        if (m_passages)
            proposeSubstitutions(constraints, pins, estimate);
        return estimate;
    }

    [[nodiscard]] std::unique_ptr<Trellis> trellis(const Constraints& constraints) const override
    {
        return std::make_unique<PlayablePaths>(scored(), constraints,
                                               bonusOf(constraints, pinsOfStrokes(m_strokes, constraints.pins)));
    }

private:
    using StrokePins = std::vector<std::optional<Finger>>;
    using Bonus = std::vector<PerFinger<float>>;

    [[nodiscard]] float temperature() const { return static_cast<float>(m_model.temperature); }
    [[nodiscard]] ScoredStrokes scored() const { return {m_strokes, m_scores, m_model.weights, m_size}; }

    /// Each finger's probability, with no fingering ruled out for its faults.
    [[nodiscard]] Bonus sharesOf(const Constraints& constraints, const StrokePins& pins, const Bonus& bonus,
                                 std::stop_token stop) const
    {
        constexpr std::size_t block = 1024;
        constexpr std::size_t overlap = 32;
        Bonus shares(pins.size());
        Chain chain;
        for (std::size_t first = 0; first < pins.size(); first += block) {
            throwIfStopped(stop);
            const std::size_t start = first - std::min(first, overlap);
            const std::size_t count = std::min(pins.size(), first + block + overlap) - start;
            Chain::Evidence evidence = Chain::evidenceOf(std::span(bonus).subspan(start, count), temperature());
            Chain::impose(std::span(pins).subspan(start, count), evidence, 1e-6F);
            chain.load(std::span(m_scores).subspan(start, count), m_model.weights, start == 0, temperature());
            for (std::size_t stroke = start; stroke < start + count; ++stroke)
                if (pins[stroke] && stroke + 1 == m_strokes.chords[m_strokes[stroke].chord].last)
                    chain.substitute(stroke - start, *pins[stroke],
                                     constraints.leaving(m_strokes.notesOf(stroke).front(), *pins[stroke]));
            const auto probabilities = chain.probabilities(evidence);
            for (std::size_t stroke = first; stroke < std::min(pins.size(), first + block); ++stroke)
                shares[stroke] = probabilities[stroke - start];
        }
        return shares;
    }

    /// Like figures lean the same way, and a passage that comes again does so decidedly. What a pin says counts most.
    void agreeAcrossRecurrences(const StrokePins& pins, Bonus& shares) const
    {
        constexpr float shareOfFigure = 0.5F;
        constexpr float decidedness = 1.5F;
        constexpr float weightOfPin = 20;
        std::vector<float> weights(pins.size(), 1);
        for (std::size_t stroke = 0; stroke < pins.size(); ++stroke)
            for (std::size_t near = stroke - std::min<std::size_t>(stroke, 2);
                 pins[stroke] && near < std::min(stroke + 3, pins.size()); ++near)
                weights[near] = weightOfPin;
        Bonus ofFigure = shares;
        m_figures->pool(ofFigure, weights);
        for (std::size_t stroke = 0; stroke < pins.size(); ++stroke)
            for (std::size_t finger = 0; finger < fingerCount && weights[stroke] == 1; ++finger)
                shares[stroke][finger] = std::lerp(shares[stroke][finger], ofFigure[stroke][finger], shareOfFigure);
        Bonus ofPassage = shares;
        m_passages->pool(ofPassage, weights);
        for (std::size_t stroke = 0; stroke < pins.size(); ++stroke) {
            if (!m_passages->recurs(stroke) || weights[stroke] > 1)
                continue;
            shares[stroke] = ofPassage[stroke];
            *std::ranges::max_element(shares[stroke]) += decidedness;
        }
    }

    void proposeSubstitutions(const Constraints& constraints, const StrokePins& pins, HandEstimate& estimate) const
    {
        std::vector<Finger> fingers(m_strokes.size());
        for (std::size_t stroke = 0; stroke < fingers.size(); ++stroke)
            fingers[stroke] = estimate.fingers[m_strokes.notesOf(stroke).front()];
        for (const auto [stroke, finger] : findSubstitutions(m_strokes, fingers, m_size))
            for (const std::uint32_t note : m_strokes.notesOf(stroke))
                if (!pins[stroke] && !constraints.pin(note))
                    estimate.substitutions.push_back({note, finger});
    }

    /// What the pins say about the other strokes.
    [[nodiscard]] Bonus bonusOf(const Constraints& constraints, const StrokePins& pins) const
    {
        if (std::ranges::none_of(pins, [](auto pin) { return pin.has_value(); }))
            return Bonus(pins.size());
        std::call_once(m_echoesFound, [&] {
            m_echoes.emplace(m_strokes);
            if (m_model.featureVersion >= 2)
                m_expected = sharesOf({}, StrokePins(pins.size()), Bonus(pins.size()), {});
        });
        Bonus bonus = m_echoes->bonus(pins, m_model.echo);
        if (m_model.featureVersion < 2) {
            constexpr std::size_t longestFigure = 16;
            m_echoes->addCarried(pins, bonus, longestFigure, 1);
            return bonus;
        }
        constexpr float shareOfEcho = 0.3F;
        constexpr float weightOfSurprise = 0.6F;
        constexpr float weightOfCarried = 1.5F;
        constexpr std::size_t longestAccompaniment = 4;
        const Bonus surprises = m_echoes->surprises(pins, m_expected);
        for (std::size_t stroke = 0; stroke < pins.size(); ++stroke)
            for (std::size_t finger = 0; finger < fingerCount; ++finger)
                bonus[stroke][finger] =
                    shareOfEcho * bonus[stroke][finger] + weightOfSurprise * surprises[stroke][finger];
        m_echoes->addCarried(pins, bonus, longestAccompaniment, weightOfCarried);
        joinPins(m_strokes, pins, constraints, m_expected, bonus);
        return bonus;
    }

    const CrfParameters& m_model;
    Strokes m_strokes;
    HandSize m_size;
    std::vector<StepScores> m_scores;
    std::optional<Recurrences> m_passages;
    std::optional<Recurrences> m_figures;
    mutable std::once_flag m_echoesFound;
    mutable std::optional<Echoes> m_echoes;
    mutable Bonus m_expected; ///< With no pins.
};

} // namespace

std::vector<std::optional<Finger>> pinsOfStrokes(const Strokes& strokes, std::span<const Pin> pins)
{
    std::vector<std::optional<Finger>> fingers(strokes.size());
    for (std::size_t stroke = 0; stroke < strokes.size() && !pins.empty(); ++stroke)
        for (const std::uint32_t note : strokes.notesOf(stroke))
            if (pins[note] && !fingers[stroke])
                fingers[stroke] = pins[note].finger();
    return fingers;
}

Crf::Crf(CrfParameters parameters) : m_parameters(std::move(parameters))
{
    requireInModel(m_parameters.weights.size() == Potentials(m_parameters.encoder).weightCount() &&
                       m_parameters.echo.size() == Echoes::weightCount,
                   "it has the wrong number of weights");
    requireInModel(m_parameters.temperature >= 0.01, "the temperature is not positive");
}

std::unique_ptr<Decoder> Crf::prepare(const HandPart& part, std::stop_token stop) const
{
    return std::make_unique<CrfDecoder>(
        m_parameters, part, StrokeFeatures(part, StrokeFeatures::Origin::Piece, m_parameters.featureVersion), stop);
}

Model Crf::fromJson(const nlohmann::json& json)
{
    const int version = featureVersionOf(json, StrokeFeatures::latestVersion);
    const Encoder encoder =
        Encoder::fromJson(json.at("encoder"), StrokeFeatures::countOf(version), Potentials::outputs);
    return std::make_shared<Crf>(CrfParameters{
        .encoder = encoder,
        .weights = unpackWeights(json.at("weights"), Potentials(encoder).weightCount()),
        .echo = unpackWeights(json.at("echo"), Echoes::weightCount),
        .temperature = json.at("temperature"),
        .featureVersion = version,
    });
}

nlohmann::json Crf::toJson() const
{
    nlohmann::json json{
        {"encoder", m_parameters.encoder.toJson()},
        {"weights", packWeights(m_parameters.weights)},
        {"echo", packWeights(m_parameters.echo)},
        {"temperature", m_parameters.temperature},
    };
    if (m_parameters.featureVersion > 1)
        json["featureVersion"] = m_parameters.featureVersion;
    return json;
}

} // namespace pollex
