#pragma once

#include "core/models/crf/preferences.h"
#include "core/models/estimator.h"
#include "core/models/network/encoder.h"
#include "core/music/strokes.h"

#include <algorithm>

namespace pollex {

struct CrfParameters {
    Encoder encoder;
    std::vector<float> weights; ///< As `Potentials` lays them out.
    std::vector<float> echo;    ///< The weights of `Echoes`.
    double temperature = 1;
    int featureVersion = 1;                 ///< Of `StrokeFeatures`.
    std::optional<Preferences> preferences; ///< With none, those of an older file.
};

/// The default model: a second-order conditional random field over a small network, with the left hand mirrored onto
/// the right. It decodes among the playable fingerings only. docs/developer/models.md describes it.
class Crf final : public Estimator {
public:
    /// Throws `Error` where the parameters do not fit together.
    explicit Crf(CrfParameters parameters);

    [[nodiscard]] static Model fromJson(const nlohmann::json& json);

    [[nodiscard]] const CrfParameters& parameters() const { return m_parameters; }
    [[nodiscard]] Preferences preferences() const;
    [[nodiscard]] std::unique_ptr<Decoder> prepare(const HandPart& part, std::stop_token stop) const override;
    [[nodiscard]] bool readsOtherHand() const override { return true; }
    [[nodiscard]] float leeway() const override { return std::min(preferences().leeway, 1.0F); }
    [[nodiscard]] std::string_view kind() const override { return "crf"; }
    [[nodiscard]] nlohmann::json toJson() const override;

private:
    CrfParameters m_parameters;
};

/// The finger of the first pin among each stroke's notes; `pins` may be empty.
[[nodiscard]] std::vector<std::optional<Finger>> pinsOfStrokes(const Strokes& strokes, std::span<const Pin> pins);

} // namespace pollex
