#include "core/rhythm/rhythm_model.h"

#include "embedded/models.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

namespace pollex {

const RhythmModel& RhythmModel::bundled()
{
    static const RhythmModel model = [] {
        const auto json = nlohmann::json::parse(embedded::rhythm);
        RhythmModel read{{}, json.at("weights").get<std::vector<float>>()};
        for (const nlohmann::json& row : json.at("steps"))
            read.steps[{row.at(0), row.at(1), row.at(2), row.at(3)}] = row.at(4);
        return read;
    }();
    return model;
}

std::string RhythmModel::write() const
{
    std::vector<std::string> rows;
    for (const auto& [step, count] : steps)
        rows.push_back(fmt::format("[{},{},{},{},{:.4g}]", step.beat, step.place, step.previous, step.length, count));
    return fmt::format("{{\"kind\":\"{}\",\n\"steps\":[{}],\n\"weights\":[{:.3f}]}}\n", kind, fmt::join(rows, ","),
                       fmt::join(weights, ","));
}

} // namespace pollex
