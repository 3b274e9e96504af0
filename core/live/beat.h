#pragma once

#include "core/music/piece.h"

namespace pollex {

/// What a metronome ticks.
struct Beat {
    double perMinute = 80;
    int perBar = 4;

    /// That of a piece at a written time. Compound metres are counted in dotted beats.
    [[nodiscard]] static Beat of(const Piece& piece, double time);

    [[nodiscard]] double seconds() const { return 60 / perMinute; }
};

struct Click {
    double time = 0;
    bool opensBar = false;
};

/// Each beat of a piece's bars. Those of a pickup are counted from its end.
[[nodiscard]] std::vector<Click> clicksOf(const Piece& piece);

/// Gives a take that was played to a metronome its tempo and its bars, with a quarter note for a beat. `downbeat` is
/// that of any bar, in the take's own time.
void fitToBeat(Piece& take, Beat beat, double downbeat);

} // namespace pollex
