#pragma once

#include "core/music/hand_size.h"

namespace pollex {

/// The fifteen rules of Balliauw, Herremans, Palhazi Cuervo and Sörensen (2017, Table 2), for a right hand. Distances
/// count a black key between every two white ones, so that an octave is 14.
class RuleCosts {
public:
    /// A factor on the published score of each rule.
    using Weights = std::array<double, 15>;

    /// A finger on a key, which has been through `asRightHand`.
    struct Press {
        int key = 0;
        Finger finger = Finger::Thumb;
    };

    /// Takes the nearest of the three published hands.
    RuleCosts(const Weights& weights, HandSize size);

    /// Rules 1, 2 and 13, between any two notes of consecutive slices.
    [[nodiscard]] double ofMove(Press from, Press to) const { return ofSpan(from, to, 1); }

    /// Rule 14, between any two notes of a slice.
    [[nodiscard]] double ofChordPair(Press low, Press high) const { return rule(14) * ofSpan(low, high, 2); }

    /// Rule 15, for each note of a repeated slice whose finger changes.
    [[nodiscard]] double ofChangedFinger() const { return rule(15); }

    // Rules 3 to 12, which are for one, two and three single notes in a row.
    [[nodiscard]] double ofSingle(Press press) const;
    [[nodiscard]] double ofPair(Press first, Press second) const;
    [[nodiscard]] double ofTriple(Press first, Press second, Press third) const;

private:
    /// By how much a distance lies outside a pair's relaxed, comfortable and practical range.
    struct Excess {
        int relaxed = 0;
        int comfortable = 0;
        int practical = 0;
    };

    [[nodiscard]] double rule(std::size_t number) const { return m_weights[number - 1]; }
    [[nodiscard]] Excess excessOf(Press from, Press to) const;
    [[nodiscard]] double ofSpan(Press from, Press to, double factor) const;

    Weights m_weights;
    std::size_t m_hand;
};

} // namespace pollex
