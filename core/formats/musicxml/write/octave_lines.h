#pragma once

#include "core/formats/musicxml/quantising.h"

namespace pollex {

/// For each beat, by how many octaves a hand sounds higher than it is best written: 1 under 8va, 2 under 15ma, -1 over
/// 8vb.
[[nodiscard]] std::vector<int> findOctaveLines(const QuantisedPiece& grid, Hand hand, std::span<const Note> notes);

} // namespace pollex
