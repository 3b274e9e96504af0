#pragma once

#include "core/music/piece.h"

namespace pollex {

/// A MusicXML document for a piece that has none: quantised, with a staff for each hand.
[[nodiscard]] std::string writePlainScore(const FingeredPiece& music);

struct PlainScore {
    std::string xml;
    std::vector<std::uint32_t> elements; ///< For each note, the place of its `<note>` among all in the document.
};

/// The same document, with the way to it from the notes.
[[nodiscard]] PlainScore plainScoreOf(const FingeredPiece& music);

} // namespace pollex
