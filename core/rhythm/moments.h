#pragma once

#include "core/music/piece.h"

#include <array>

namespace pollex {

/// All that is struck at one written place.
struct Moment {
    /// What can make a moment stand out.
    enum Accent : std::uint8_t {
        Struck,
        Loud,
        Full,
        Low,
        NewBass,
        Peak,
        Long,
        LongBass,
        LongTop,
        GapAfter,
        GapBefore,
        NewChord,
        NewHarmony,
        HeldOver,
        Accents
    };

    double ticks = 0;
    double seconds = 0;
    int lowest = 0;
    int highest = 0;
    /// `Struck` is 1. The others are against its neighbours, in units of their spread in the piece.
    std::array<float, Accents> accents{};
};

/// Of a piece that has tempi.
[[nodiscard]] std::vector<Moment> momentsOf(const Piece& piece);

} // namespace pollex
