#pragma once

#include "core/models/estimator.h"
#include "core/models/rules/rule_costs.h"

namespace pollex {

/// The constraint-based method that the paper compares with. Its authors search for a low cost; no rule spans more
/// than three slices, so dynamic programming finds the lowest there is, among all fingerings that put different fingers
/// on the keys that are down. The score of an estimate is minus that cost.
class Rules final : public Estimator {
public:
    Rules(const RuleCosts::Weights& weights, double temperature);

    [[nodiscard]] static Model fromJson(const nlohmann::json& json);

    [[nodiscard]] std::unique_ptr<Decoder> prepare(const HandPart& part, std::stop_token stop) const override;
    [[nodiscard]] std::string_view kind() const override { return "rules"; }
    [[nodiscard]] nlohmann::json toJson() const override;

private:
    RuleCosts::Weights m_weights;
    double m_temperature;
};

} // namespace pollex
