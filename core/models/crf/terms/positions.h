#pragma once

#include "core/models/crf/potentials.h"

#include <optional>

namespace pollex {

/// What the method books teach: the hand takes a five-finger position, keeps it for as long as it can, moves at a rest
/// or a phrase's end, and plays with its strong fingers where the tune leaves it the choice.
class Positions {
public:
    explicit Positions(const Strokes& strokes);

    /// Takes `weight` off each pair of fingers with which the hand would move during a stay, on its way to stroke `n`.
    void chargeMoves(std::size_t n, float weight, StepScores& scores) const;

    /// Adds `weight` to the books' finger for each stroke of a tune that stands by itself. Pins within it may place the
    /// hand otherwise.
    void favourStrongFingers(std::span<const std::optional<Finger>> pins, float weight,
                             std::span<PerFinger<float>> bonus) const;

private:
    /// Whole phrases that lie under the hand.
    struct Stay {
        IndexRange strokes;
        int width = 0;       ///< The place of its outermost key.
        int firstFinger = 0; ///< The index of the books' finger for the place 0.
        bool standsAlone = false;
    };

    void addStay(const Strokes& strokes, IndexRange range);

    std::vector<Stay> m_stays;
    std::vector<std::int8_t> m_places; ///< Of each stroke's key in its position, from 0 on the thumb's side.
    std::vector<bool> m_continues;     ///< The stroke is in the same stay as the one before.
};

} // namespace pollex
