#pragma once

#include "core/formats/musicxml/quantising.h"

namespace pollex {

struct NoteValue {
    QuantisedPiece::Ticks ticks = 0;
    std::string_view type;
    bool dotted = false;
    bool triplet = false;
};

/// A chord or a rest as it is written.
struct RhythmSign {
    const QuantisedPiece::Chord* chord = nullptr; ///< Null for a rest.
    QuantisedPiece::Ticks start = 0;
    NoteValue value;
    std::string_view tuplet;             ///< "start", "stop" or nothing.
    int tupletNotes = 0;                 ///< 3 or 6, in a tuplet.
    std::vector<std::string_view> beams; ///< From the outermost, in MusicXML's words.
};

/// One voice of a measure as tied values that neither hide a beat nor cut into a triplet, beamed beat by beat.
[[nodiscard]] std::vector<RhythmSign> writeRhythm(const QuantisedPiece& grid, const QuantisedPiece::Measure& measure,
                                                  std::span<const QuantisedPiece::Chord> chords);

} // namespace pollex
