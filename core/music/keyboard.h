#pragma once

#include "core/music/finger.h"

#include <array>

namespace pollex {

// The geometry of the keyboard. A key is a MIDI note number from 0 to 127.

inline constexpr int lowestPianoKey = 21;
inline constexpr int highestPianoKey = 108;
inline constexpr int highestKey = 127;

[[nodiscard]] constexpr bool isBlack(int key)
{
    return ((0b010101001010 >> (key % 12)) & 1) != 0;
}

/// A key on the paper's lattice (Fig. 5): x counts white keys; a black key has y = 1 and the x of the key below it.
struct LatticePoint {
    int x = 0;
    int y = 0;
};

[[nodiscard]] constexpr LatticePoint latticePoint(int key)
{
    return {(7 * key + 1) / 12, isBlack(key) ? 1 : 0};
}

/// The middle of a key, in half widths of a white key: an octave is 14.
[[nodiscard]] constexpr int keyPosition(int key)
{
    const LatticePoint point = latticePoint(key);
    return 2 * point.x + point.y;
}

/// How many white keys an interval of `semitones`, which is not negative, mostly spans: 2 for a third, 4 for a fifth.
[[nodiscard]] constexpr int whiteKeysIn(int semitones)
{
    return (semitones * 7 + 6) / 12;
}

/// The key that lies for the right hand as `key` lies for `hand`. The keyboard is symmetric about D4; the result may
/// exceed `highestKey`, since whole octaves are added to keep it positive.
[[nodiscard]] constexpr int asRightHand(int key, Hand hand)
{
    return 12 + (hand == Hand::Right ? key : 124 - key);
}

/// Whether one thumb can press both keys: next to each other, or next to each other among the keys of their colour.
[[nodiscard]] constexpr bool areNeighbours(int key, int other)
{
    const int semitones = key > other ? key - other : other - key;
    return semitones == 1 || (semitones == 2 && isBlack(key) == isBlack(other));
}

} // namespace pollex
