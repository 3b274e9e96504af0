#pragma once

#include "core/music/piece.h"

namespace pollex {

/// A MusicXML document for a piece that has none: quantised, with a staff for each hand.
[[nodiscard]] std::string writePlainScore(const FingeredPiece& music);

struct PlainScore {
    std::string xml;
    /// For each note, the place of its `<note>` among all in the document. Within a trill, or as the double of another,
    /// it has `Note::noSource`.
    std::vector<std::uint32_t> elements;
};

/// The same document, with the way to it from the notes.
[[nodiscard]] PlainScore plainScoreOf(const FingeredPiece& music);

} // namespace pollex
