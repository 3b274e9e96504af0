#pragma once

#include "core/music/hand/fingered_hand.h"
#include "core/music/recurrences.h"
#include "core/teaching/weighing.h"

namespace pollex {

/// What a teacher would say of the fingers of one hand. It is read off the fingering, whoever made that.
class Reasons {
public:
    /// `piece` must outlive it.
    Reasons(const Piece& piece, const Fingering& fingering, Hand hand, HandSize size = {});

    /// Why a note has its finger, in a sentence or two. Empty where it has none.
    [[nodiscard]] std::string of(std::size_t note) const;

    /// What speaks against the next best finger, in a sentence.
    [[nodiscard]] std::string against(const NextBest& next) const;

private:
    [[nodiscard]] std::string furtherMove(std::span<const Choice> changes) const;

    const Piece& m_piece;
    HandSize m_size;
    FingeredHand m_hand;
    Recurrences m_passages;
    Recurrences m_figures;
};

} // namespace pollex
