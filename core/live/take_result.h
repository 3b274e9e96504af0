#pragma once

#include "core/live/trips.h"

namespace pollex {

/// What a take has made of a passage.
struct TakeResult {
    std::size_t firstNote = 0;
    std::size_t lastNote = 0;
    int right = 0; ///< So many keys.
    int wrong = 0;
    int missed = 0;
    double speed = 0; ///< 1 is the piece's own tempo; 0 if it cannot be told.

    [[nodiscard]] double accuracy() const { return double(right) / std::max(right + wrong + missed, 1); }
    bool operator==(const TakeResult&) const = default;
};

/// Nothing if the take never came to those notes.
[[nodiscard]] std::optional<TakeResult> resultOf(std::span<const Attempt> take, IndexRange notes);

} // namespace pollex
