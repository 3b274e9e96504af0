#pragma once

#include "core/music/piece.h"

namespace pollex {

/// Carries the fingering of `other` over to the notes of `piece`. Notes are paired by key and onset, so the two may
/// differ in row order, in which hand takes a note, in tempo and in a few notes; a note without a partner is left
/// unmarked. Throws `Error` where they are not the same piece.
[[nodiscard]] Fingering alignFingering(const Piece& piece, const FingeredPiece& other);

} // namespace pollex
