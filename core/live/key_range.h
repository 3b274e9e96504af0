#pragma once

#include "core/music/keyboard.h"
#include "core/music/piece.h"

namespace pollex {

/// The keys that a keyboard has.
struct KeyRange {
    int lowest = lowestPianoKey;
    int highest = highestPianoKey;

    /// With the notes that it lacks left out.
    [[nodiscard]] Piece limit(Piece piece) const
    {
        for (Note& note : piece.notes)
            if (note.key() < lowest || note.key() > highest)
                note.marks.set(NoteMark::LeftOut);
        return piece;
    }
};

} // namespace pollex
