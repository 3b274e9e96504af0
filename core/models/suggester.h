#pragma once

#include "core/models/estimator.h"

namespace pollex {

/// A model bound to both hands of a piece: prepared once, then asked again after every change of the pins. Threads may
/// share it. `pins` is always empty or has an entry per note.
class Suggester {
public:
    Suggester(Model model, std::span<const Note> notes, HandSize size = {}, std::stop_token stop = {});

    /// Like the constructor, but the moves across the piece's jumps count too.
    [[nodiscard]] static Suggester of(Model model, const Piece& piece, HandSize size = {}, std::stop_token stop = {});

    /// The working fingering: the pins as they are, with the model's best completion around them.
    [[nodiscard]] Fingering complete(std::span<const Pin> pins, std::stop_token stop = {}) const;

    /// Those of the decoders, with the model's leeway. That keeps the fingers' order, and what is ruled out stays so.
    [[nodiscard]] std::vector<FingerProbabilities> probabilities(std::span<const Pin> pins,
                                                                 std::stop_token stop = {}) const;

    [[nodiscard]] const Decoder& decoder(Hand hand) const { return *m_decoders[hand]; }
    /// For each of that decoder's notes, its place in the piece.
    [[nodiscard]] std::span<const std::size_t> notesOf(Hand hand) const { return m_indices[hand]; }

private:
    Suggester() = default;
    [[nodiscard]] std::vector<Pin> pinsOf(Hand hand, std::span<const Pin> pins) const;

    Model m_model;
    std::size_t m_notes = 0;
    PerHand<std::vector<std::size_t>> m_indices;
    PerHand<std::unique_ptr<Decoder>> m_decoders;
};

/// The working fingering of a piece; with no pins, the model's estimate.
[[nodiscard]] Fingering suggest(const Model& model, const Piece& piece, std::span<const Pin> pins = {},
                                HandSize size = {}, std::stop_token stop = {});

} // namespace pollex
