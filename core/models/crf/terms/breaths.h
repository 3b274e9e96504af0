#pragma once

#include "core/music/strokes.h"

namespace pollex {

/// Notes that follow each other in fewer seconds than this leave the hand no time to move at leisure.
inline constexpr double flowingPace = 0.36;

/// What frees the hand between two chords. Where several do, it is the last of these.
enum class Breath : std::uint8_t {
    None,
    Detached, ///< The earlier is short or staccato.
    LongNote, ///< The earlier is so long, and so much longer than the later, that it ends a phrase.
    SlurEnd,
    Rest, ///< It is long enough for the hand to go anywhere. A piece has one at either end.
};

/// `stroke` may be one past the last.
[[nodiscard]] Breath breathBefore(const Strokes& strokes, std::size_t stroke);

[[nodiscard]] constexpr bool endsPhrase(Breath breath)
{
    return breath >= Breath::LongNote;
}

/// How firmly the chord that starts at `stroke` is joined to the one before, where 1 is a flowing line. Time and a
/// breath excuse much.
[[nodiscard]] float bondTo(const Strokes& strokes, std::size_t stroke);

/// Whether the hand may take any new position for `stroke`.
[[nodiscard]] bool opensPhraseCalmly(const Strokes& strokes, std::size_t stroke);

/// Whether a rest or a leap takes the hand off the keys before `stroke`, which may be one past the last.
[[nodiscard]] bool isCutOff(const Strokes& strokes, std::size_t stroke);

} // namespace pollex
