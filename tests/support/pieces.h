#pragma once

#include "core/formats/score.h"
#include "core/models/estimator.h"
#include "core/support/random.h"

namespace pollex::test {

/// Notes a quarter of a second apart, as in "C4 D4:2 E4+G4 C5*4 r": a finger after a colon, a chord joined by plus
/// signs, a length in steps after a star (the next note still comes one step later), and r for a rest.
[[nodiscard]] Score oneHand(Hand hand, std::string_view notes);
[[nodiscard]] Score rightHand(std::string_view notes);
[[nodiscard]] Score bothHandsOf(std::string_view right, std::string_view left);

/// Such as "1 2 3-1 -", with a dash for no finger.
[[nodiscard]] std::string fingersOf(const Fingering& fingering);

/// From PIG's notation, such as "1 2 0 -3".
[[nodiscard]] Fingering fingeringOf(std::string_view text);

/// Runs, chords and held notes in both hands, no key twice at once; each note has a finger with the chance `marked`.
[[nodiscard]] Score randomPiece(Random& random, std::size_t notes, double marked = 0);

/// Loaded once.
[[nodiscard]] const Model& model(const std::string& name);

/// The working fingering, with the score's fingers as pins.
[[nodiscard]] Fingering suggest(const Score& score, const std::string& name = "crf", HandSize size = {});

/// Each note's key, hand and finger, in an order that does not depend on how a format lists a chord.
[[nodiscard]] std::string outline(const FingeredPiece& music);

/// The fingers on each key of each hand, in order of time.
[[nodiscard]] std::string fingersByKey(const FingeredPiece& music);

} // namespace pollex::test
