#pragma once

#include "core/music/piece.h"

#include <functional>
#include <optional>

/// Where keys move the current note. A `direction` is 1 or -1, and there is no result at the end of the piece.
namespace pollex::navigation {

using Notes = std::span<const Note>;
using Place = std::optional<std::size_t>;

/// The notes that one hand strikes with `note`, from low to high.
[[nodiscard]] std::vector<std::size_t> chordOf(Notes notes, std::size_t note);

/// Through all notes of the hand: each chord from low to high, and a unison once.
[[nodiscard]] Place nextNote(Notes notes, std::size_t note, int direction);

/// Up or down within the chord.
[[nodiscard]] Place withinChord(Notes notes, std::size_t note, int direction);

/// The lowest note of the hand's next chord or single note.
[[nodiscard]] Place nextChord(Notes notes, std::size_t note, int direction);

/// The note of the other hand that is struck closest in time.
[[nodiscard]] Place otherHand(Notes notes, std::size_t note);

/// The next note of either hand that passes `test`, going round at the end.
[[nodiscard]] Place nextWhere(std::size_t count, Place from, int direction,
                              const std::function<bool(std::size_t)>& test);

/// The notes that reading gave to this hand from the other staff, if `note` is the first of such a passage.
[[nodiscard]] std::vector<std::size_t> movedPassageFrom(Notes notes, std::size_t note);

/// A few chords of the hand on either side of a note.
[[nodiscard]] IndexRange passageAround(Notes notes, std::size_t note);

/// All notes of the bars that these lie in; the same where there are no bars.
[[nodiscard]] IndexRange wholeBars(const Piece& piece, IndexRange notes);

/// The notes between two, in time: of their hand if they have the same, else of both.
[[nodiscard]] std::vector<std::size_t> range(Notes notes, std::size_t from, std::size_t to);

} // namespace pollex::navigation
