#pragma once

#include "core/models/estimator.h"

namespace pollex {

/// The best other finger for a note, and what it would cost.
struct NextBest {
    Finger finger = Finger::Thumb;
    bool playable = true;    ///< Or else it brings a fault that the present finger does not.
    std::size_t changed = 0; ///< How many other notes then get another finger.
    int moreShifts = 0;      ///< Crossings, leaps and other moves of the hand; negative for fewer.
};

/// `finger` is the one that the note has. The pins of all other notes are kept.
[[nodiscard]] NextBest findNextBest(const Estimator& model, std::span<const Note> notes, std::span<const Pin> pins,
                                    std::size_t note, Finger finger, HandSize size = {}, std::stop_token stop = {});

} // namespace pollex
