#pragma once

#include "core/music/piece.h"

namespace pollex {

/// A MusicXML document for a piece that has none: quantised, with a staff for each hand.
[[nodiscard]] std::string writePlainScore(const FingeredPiece& music);

} // namespace pollex
