#pragma once

#include "core/formats/musicxml/quantising.h"

namespace pollex {

/// A note on its way to the page. Times are in ticks.
struct PlayedHead {
    std::size_t note = 0;
    double time = 0;
    double length = 0; ///< For which its key is down.
    std::optional<std::size_t> trill;
};

struct PlayedChord {
    QuantisedPiece::Ticks start = 0;
    std::vector<PlayedHead> heads;
    std::vector<std::size_t> graces;
};

/// Gives a hand's chords the simplest values that explain how long they are held. The second voice has what is held
/// on while others move.
[[nodiscard]] std::array<std::vector<QuantisedPiece::Chord>, 2>
endChords(std::span<const PlayedChord> chords, const Piece& piece, Hand hand, const QuantisedPiece& grid);

} // namespace pollex
