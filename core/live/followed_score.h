#pragma once

#include "core/music/keyboard.h"
#include "core/music/piece.h"

#include <bitset>

namespace pollex {

/// A piece as a follower needs it: the keys to be struck, chord after chord as they are written, and the jumps that a
/// player may take or leave.
struct FollowedScore {
    struct Key {
        std::size_t note = 0;
        std::uint32_t chord = 0;
        Hand hand = Hand::Right;
    };

    struct Chord {
        double time = 0;
        IndexRange keys;
        std::uint32_t leftSoFar = 0;           ///< How many keys of the left hand this and the earlier chords have.
        std::bitset<highestKey + 1> ornaments; ///< What a trill or the like may add here.
        bool opensBar = false;
        std::uint32_t bar = 0;   ///< Counted among those that have chords.
        std::uint64_t sound = 0; ///< The same for chords of the same keys.
    };

    struct Jump {
        std::uint32_t from = 0; ///< The last chord before it.
        std::uint32_t to = 0;
        double shift = 0; ///< What it adds to written times.
    };

    std::vector<Key> keys;
    std::vector<Chord> chords;
    std::vector<Jump> jumps;                                         ///< By `from`.
    std::array<std::vector<std::uint32_t>, highestKey + 1> placesOf; ///< For each key of the keyboard, in `keys`.

    /// A `loop` is one more jump.
    FollowedScore(const Piece& piece, PerHand<bool> hands, std::optional<TimeSpan> loop = {});

    /// The first chord that is not before `time`; past the end if there is none.
    [[nodiscard]] std::uint32_t chordFrom(double time) const;
    /// Whether the score has that key within a bar or so of a chord.
    [[nodiscard]] bool isNear(int key, std::uint32_t chord) const;
    /// Whether two chords, and those after them, have the same keys.
    [[nodiscard]] bool goOnAlike(std::uint32_t one, std::uint32_t other) const;
    /// How many keys of each hand the chords from `first` up to, but without, `last` have.
    [[nodiscard]] PerHand<int> keysBetween(std::uint32_t first, std::uint32_t last) const;
};

} // namespace pollex
