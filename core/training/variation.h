#pragma once

#include "core/music/piece.h"
#include "core/support/random.h"

namespace pollex {

// Changes that keep the hands and fingers of a piece plausible, so that a model learns what does not matter.

/// The notes as some player might play them: at another tempo that wavers, more or less legato. They keep their order,
/// and notes struck together stay together.
[[nodiscard]] std::vector<Note> replayed(std::span<const Note> notes, Random& random);

/// The notes as a notation program would play them: chords exactly together, and each note either lasting until a
/// later onset (`legato`) or nine tenths as long.
[[nodiscard]] std::vector<Note> typeset(std::span<const Note> notes, bool legato);

/// An exercise for one hand with unfingered passages of `notes` before and after it, and the other hand of those.
[[nodiscard]] FingeredPiece amongPassages(FingeredPiece exercise, std::span<const Note> notes, Random& random);

/// The piece from its end to its start.
[[nodiscard]] FingeredPiece backward(FingeredPiece music);

} // namespace pollex
