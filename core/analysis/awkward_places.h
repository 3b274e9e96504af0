#pragma once

#include "core/music/piece.h"

namespace pollex {

/// What a teacher would cross out. They are counted from the notes alone, with none of any model's code.
enum class Awkwardness : std::uint8_t {
    /// One finger on two keys up to a third apart, in an even line of four notes a second or more that keeps its
    /// direction. A slide off a black key is none.
    HopInRun,
    /// One finger on two keys a third to a sixth apart, in a line of two notes a second or more with no rest, staccato
    /// or slur's end between them, and no other key down.
    HopInLine,
    /// A left-hand chord that is struck again with other fingers, just before a leap down by a fifth or more.
    RefingeredChord,
    /// 1, 2 or 3 on a lone note of the left hand that lies an octave or more below the chords on either side.
    StrongFingerOnBass,
};

inline constexpr std::array<std::string_view, 4> awkwardnessNames{"hopsInRuns", "hopsInLines", "refingeredChords",
                                                                  "strongFingersOnBasses"};

struct AwkwardPlaces {
    std::vector<std::size_t> notes; ///< One for each place.
    std::size_t chances = 0;        ///< The places where it could have happened, and all notes concerned have a finger.
};

[[nodiscard]] AwkwardPlaces findAwkwardPlaces(Awkwardness kind, std::span<const Note> notes,
                                              const Fingering& fingering);

} // namespace pollex
