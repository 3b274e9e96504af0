#pragma once

#include "core/music/hand_size.h"
#include "core/music/piece.h"

namespace pollex {

/// Why no hand can play two notes with the fingers given.
enum class Fault : std::uint8_t {
    None,
    SharedFinger,   ///< One finger on two keys of a chord, other than the thumb on neighbours.
    CrossedFingers, ///< Fingers out of order within a chord.
    BusyFinger,     ///< A finger strikes while it still holds another key.
    WideChord,      ///< The two fingers cannot span their keys of a chord.
    LostKey,        ///< Whatever the fingers, only the pedal can hold a key. `faultOf` does not look for it.
};

/// A key that is released at most this long, in seconds, after another is struck does not count as held.
inline constexpr double holdTolerance = 0.030;

/// How two notes of a hand meet in time.
enum class Overlap : std::uint8_t {
    None,
    Brief, ///< The earlier is released just after the later is struck.
    Held,
    Chord,
};

[[nodiscard]] Overlap overlapOf(double earlierOnset, double earlierOffset, double laterOnset);

/// The fault of a right hand that has `finger` on `key` and strikes `laterKey` with `laterFinger`. For a left hand,
/// pass the keys through `asRightHand`. Two notes on one key never have a fault.
[[nodiscard]] Fault faultOf(Overlap overlap, int key, Finger finger, int laterKey, Finger laterFinger, HandSize size);

} // namespace pollex
