#pragma once

#include "core/music/finger.h"

#include <span>
#include <vector>

namespace pollex {

/// Ways to finger one chord: the states of the chord HMM.
struct ChordShapes {
    std::size_t voices = 0;
    std::vector<Finger> fingers; ///< Shape after shape, each from the lowest key to the highest.

    [[nodiscard]] std::size_t size() const { return fingers.size() / voices; }
    [[nodiscard]] std::span<const Finger> operator[](std::size_t shape) const
    {
        return std::span(fingers).subspan(shape * voices, voices);
    }
};

/// The shapes with distinct, uncrossed fingers that `allowed`, a set for each key from low to high, leaves; where it
/// leaves none, those with the fewest pairs out of order. Past five keys there is one shape, in which the thumb takes
/// two keys, then the little finger, and then the rest are shared out.
[[nodiscard]] ChordShapes chordShapes(Hand hand, std::span<const FingerSet> allowed);

} // namespace pollex
