#pragma once

#include "core/music/piece.h"

namespace pollex {

/// All that is struck at one written place.
struct Moment {
    int tick = 0;
    double seconds = 0;             ///< When it was played.
    std::vector<std::size_t> notes; ///< From low to high, and not none.
};

/// Of a piece that has tempi. Grace notes and the inner notes of trills are in none.
[[nodiscard]] std::vector<Moment> momentsOf(const Piece& piece);

/// In quarter notes a minute.
[[nodiscard]] double averageTempo(std::span<const Moment> moments);

} // namespace pollex
