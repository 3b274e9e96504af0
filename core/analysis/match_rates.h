#pragma once

#include "core/music/finger.h"

#include <optional>
#include <span>

namespace pollex {

/// The measures of the paper's section 6.2, each from 0 to 1.
struct MatchRates {
    double general = 0;
    double highest = 0;
    double soft = 0;
    double recombination = 0;
};

/// Compares fingerings of the same notes. Only notes that a reference marks count for it; there is no result where none
/// marks any. As in the authors' program, the closest reference and the best recombination are found for each hand.
[[nodiscard]] std::optional<MatchRates> matchRates(const Fingering& estimate, std::span<const Fingering> references);

/// The mean of each measure; `rates` must not be empty.
[[nodiscard]] MatchRates meanOf(std::span<const MatchRates> rates);

} // namespace pollex
