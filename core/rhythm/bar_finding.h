#pragma once

#include "core/rhythm/barring.h"

#include <optional>

namespace pollex {

/// From this written tick on, the bar lines have another phase.
struct BarShift {
    int from = 0;
    int phase = 0;
};

struct FoundBars {
    Barring barring; ///< With the phase at the start.
    std::vector<BarShift> shifts;
    bool isDoubtful = false; ///< Much of the piece seems to be in another metre, or has its bar lines elsewhere.
};

/// The likeliest bar lines. `moments` must not be empty; no scales or metres stand for all that are usual.
[[nodiscard]] FoundBars findBars(std::span<const Moment> moments, std::span<const double> scales,
                                 std::span<const TimeSignature> metres);

struct UnmarkedPickup {
    int ticks = 0;
    bool isSure = false;
};

/// Where bars of this metre seem not to start with the first moment.
[[nodiscard]] std::optional<UnmarkedPickup> findUnmarkedPickup(std::span<const Moment> moments, TimeSignature metre);

} // namespace pollex
