#pragma once

#include "core/formats/score.h"

namespace pollex::test {

/// A tune such as "C4 D4:0.5 E4+G4:1.5 r", with lengths in quarter notes, so many times over and in bars of `beats`
/// after a pickup. It is exact, at 60, and each note has its full value.
[[nodiscard]] Piece tuneOf(std::string_view notes, int times = 1, int beats = 4, double pickup = 0);

/// A minuet of sixteen bars with a pickup of one beat, for both hands.
[[nodiscard]] Piece minuetWithPickup();

/// One staff of a plain score, such as "C4 D4/8 E4+G4/4. r | C4/1~": a value is shown unless it is a plain quarter, 't'
/// marks a triplet, an apostrophe a staccato, and grace notes stand in brackets.
[[nodiscard]] std::string staffOf(const FingeredPiece& music, Hand hand = Hand::Right);

} // namespace pollex::test
