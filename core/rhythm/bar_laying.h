#pragma once

#include "core/rhythm/bar_finding.h"

namespace pollex {

/// Adds bars to the piece's, from a tick to its last note. From each of `lines`, which are ticks in order and not none,
/// bars are counted afresh. The first also counts backward.
void addBars(Piece& piece, int from, TimeSignature metre, std::span<const int> lines);

/// Gives the piece the note values and the bars that were found for its moments. After a pickup that the user chose,
/// all bars are full.
void layBars(Piece& piece, std::span<const Moment> moments, const FoundBars& found, bool isPickupChosen);

} // namespace pollex
