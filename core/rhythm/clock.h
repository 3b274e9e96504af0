#pragma once

#include "core/music/tempo_map.h"

namespace pollex {

/// When a written place was played.
struct ClockPoint {
    double quarters = 0;
    double seconds = 0;
};

struct Clock {
    TempoMap map;
    int addedQuarters = 0; ///< To the points' places, so that the map starts at time 0.
};

/// Few tempi that pass within `near` seconds of all points, which are in order and not none. `quarter` is about its
/// length in seconds.
[[nodiscard]] Clock fitClock(std::span<const ClockPoint> points, double quarter, double near);

[[nodiscard]] int tickAt(const TempoMap& map, double seconds);

/// Gives a note its written place, and leaves its played time.
void writeAt(Note& note, int tick, const TempoMap& map);

/// The same times, with `scale` times as many quarter notes in them.
[[nodiscard]] std::vector<Tempo> scaledTempi(std::vector<Tempo> tempi, double scale);

/// The tempo at which half the notes are slower and half faster.
[[nodiscard]] double usualTempo(const Piece& piece);

} // namespace pollex
