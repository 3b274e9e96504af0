#pragma once

#include "core/music/tempo_map.h"

namespace pollex {

// A shake is a quick, even run of six notes or more, to and fro between neighbouring keys. One that keeps to the beat
// has note values, and any other is a trill.

/// The notes of each trill. `map` gives the beat.
[[nodiscard]] std::vector<std::vector<std::size_t>> findPlayedTrills(std::span<const Note> notes, const TempoMap& map);

/// The notes whose times tell of the beat: of a trill only the first, and the last if it is dwelt on.
[[nodiscard]] std::vector<std::size_t> timedNotesOf(const Piece& piece);

/// Gives written places to the notes of each shake that was played in step with the beat.
void measureShakes(std::span<Note> notes, const TempoMap& map);

} // namespace pollex
