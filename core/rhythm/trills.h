#pragma once

#include "core/music/piece.h"

namespace pollex {

/// Each run of at least six notes that goes to and fro between neighbouring keys, more than ten times a second.
[[nodiscard]] std::vector<std::vector<std::size_t>> findPlayedTrills(std::span<const Note> notes);

/// The notes whose times tell of the beat: all but the inner ones of trills.
[[nodiscard]] std::vector<std::size_t> timedNotesOf(std::span<const Note> notes);

} // namespace pollex
