#pragma once

#include "core/rhythm/beat_tracker.h"

#include <optional>
#include <stop_token>

namespace pollex {

/// With fewer chords, the bars cannot show whether a beat is right, and `findBeat` alone judges it.
inline constexpr std::size_t enoughForBarsToTell = 50;

enum class FoundBeat : std::uint8_t {
    Stated, ///< The notes keep to the tempi that the piece had.
    Steady,
    Flexible, ///< It gives and takes so much that it may have slipped unnoticed.
    Free,     ///< The playing has no beat that can be trusted. The piece has the likeliest all the same.
};

/// Gives each note its written place, as `Note::earlyMilliseconds`, and marks the grace notes. Unless the notes keep to
/// the piece's tempi, it gets others and loses its bars. With `tempo`, they start at about so many quarters a minute.
FoundBeat findBeat(Piece& piece, std::optional<double> tempo = {}, const std::stop_token& stop = {});

/// The same for one given hearing, which is far quicker. The piece has notes.
void hearAs(Piece& piece, const Hearing& hearing, const StepCosts& steps);

} // namespace pollex
