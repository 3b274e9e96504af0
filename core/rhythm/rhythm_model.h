#pragma once

#include "core/rhythm/step_costs.h"

#include <string>

namespace pollex {

/// What scores have taught of rhythm.
struct RhythmModel {
    static constexpr std::string_view kind = "rhythm";

    StepCounts steps;
    std::vector<float> weights; ///< Those of the `MetreNetwork`.

    [[nodiscard]] static const RhythmModel& bundled();
    [[nodiscard]] std::string write() const;
};

} // namespace pollex
