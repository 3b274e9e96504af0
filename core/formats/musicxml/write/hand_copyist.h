#pragma once

#include "core/formats/musicxml/quantising.h"

namespace pollex {

/// Divides the beats for a hand, and fills its voices. The grid's measures reach beyond the piece's end.
void copyHand(const Piece& piece, Hand hand, QuantisedPiece& grid);

} // namespace pollex
