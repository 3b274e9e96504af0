#pragma once

#include "core/music/piece.h"

#include <optional>
#include <stop_token>

namespace pollex {

/// For each note of a piece, its note in a later state of it: transposed, with bars inserted or deleted, and with some
/// pitches and rhythms changed. Both have bars.
[[nodiscard]] std::vector<std::optional<std::size_t>> findCounterparts(const Piece& before, const Piece& after,
                                                                       const std::stop_token& stop = {});

} // namespace pollex
