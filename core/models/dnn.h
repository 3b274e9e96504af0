#pragma once

#include "core/models/estimator.h"
#include "core/models/network/window_network.h"

namespace pollex {

/// The paper's `ff` and `lstm` estimators: a network for each hand, which decides each note on its own. A pin
/// therefore changes no other note.
class Dnn final : public Estimator {
public:
    Dnn(WindowNetwork::Kind kind, PerHand<std::vector<float>> weights);

    template <WindowNetwork::Kind Kind>
    [[nodiscard]] static Model fromJson(const nlohmann::json& json)
    {
        return read(Kind, json);
    }

    [[nodiscard]] std::unique_ptr<Decoder> prepare(const HandPart& part, std::stop_token stop) const override;
    [[nodiscard]] std::string_view kind() const override;
    [[nodiscard]] nlohmann::json toJson() const override;

private:
    [[nodiscard]] static Model read(WindowNetwork::Kind kind, const nlohmann::json& json);

    WindowNetwork m_network;
    PerHand<std::vector<float>> m_weights;
};

} // namespace pollex
