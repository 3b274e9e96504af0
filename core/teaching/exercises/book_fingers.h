#pragma once

#include "core/teaching/exercises/exercise.h"

namespace pollex {

struct BookNote {
    int degree = 0; ///< The letters above the tonic; in a chromatic scale that of the note that it alters.
    int semitones = 0;
    int finger = 0;
};

/// What one hand plays, chord by chord, with the fingers that the scale books agree on.
[[nodiscard]] std::vector<std::vector<BookNote>> bookNotesOf(const Exercise& exercise, Hand hand);

} // namespace pollex
