#include "core/models/crf/crf.h"

#include "core/models/crf/crf_decoder.h"
#include "core/models/crf/echo.h"
#include "core/models/crf/potentials.h"
#include "core/models/crf/stroke_features.h"
#include "core/models/model_file.h"

#include <nlohmann/json.hpp>

namespace pollex {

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

Preferences Crf::preferences() const
{
    return m_parameters.preferences.value_or(Preferences::ofOlderFile(m_parameters.featureVersion));
}

std::unique_ptr<Decoder> Crf::prepare(const HandPart& part, std::stop_token stop) const
{
    return makeCrfDecoder(*this, part, stop);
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
        .preferences =
            json.contains("preferences") ? std::optional(Preferences::fromJson(json["preferences"])) : std::nullopt,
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
    if (m_parameters.preferences)
        json["preferences"] = m_parameters.preferences->toJson();
    return json;
}

} // namespace pollex
