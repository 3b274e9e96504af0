#pragma once

#include "core/music/piece.h"

namespace pollex {

/// A note of a repeat, and the note of the original passage that it stands for.
struct RepeatedNote {
    std::size_t note = 0;
    std::size_t original = 0;
};

/// Finds where a hand plays the keys of `passage` again, in the same chords and in any octave. `passage` lists notes
/// in order; each hand's share, from its first note to its last, is looked for on its own.
[[nodiscard]] std::vector<RepeatedNote> findRepeats(std::span<const Note> notes, std::span<const std::size_t> passage);

} // namespace pollex
