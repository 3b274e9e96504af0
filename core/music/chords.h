#pragma once

#include "core/music/piece.h"

namespace pollex {

/// Onsets this close, in seconds, belong to one chord: the paper's Δ (section 5.2.3), with room for rounding.
inline constexpr double chordWindow = 0.030 + 1e-9;

[[nodiscard]] inline bool struckTogether(const Note& earlier, const Note& later)
{
    return later.onset - earlier.onset <= chordWindow;
}

/// Whether they are one chord on the page, however raggedly they were played.
[[nodiscard]] bool writtenTogether(const Note& one, const Note& other);

/// Whether two fingers of a hand lie in the opposite order to their keys.
[[nodiscard]] constexpr bool areCrossed(Hand hand, int key, Finger finger, int otherKey, Finger otherFinger)
{
    const int direction = (otherKey - key) * (numberOf(otherFinger) - numberOf(finger));
    return hand == Hand::Right ? direction < 0 : direction > 0;
}

/// Splits notes in onset order into chords; a single note is a chord of one. Each note joins the chord of the note
/// before it if they are struck together.
[[nodiscard]] std::vector<IndexRange> findChords(std::span<const Note> notes);

} // namespace pollex
