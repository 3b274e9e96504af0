#pragma once

#include "core/music/hand/moves.h"
#include "core/music/strokes.h"

namespace pollex {

/// One hand of a fingered piece, stroke by stroke. Notes that have no finger are left out.
class FingeredHand {
public:
    FingeredHand(std::span<const Note> notes, std::span<const Touch> fingering, Hand hand, HandSize size = {});

    [[nodiscard]] const Strokes& strokes() const { return m_strokes; }
    [[nodiscard]] std::size_t size() const { return m_strokes.size(); }
    [[nodiscard]] IndexRange chordOf(std::size_t stroke) const { return m_strokes.chords[m_strokes[stroke].chord]; }
    [[nodiscard]] Touch touchOf(std::size_t stroke) const { return m_touches[m_strokes.notesOf(stroke).front()]; }
    /// By their places in the piece; several for a unison.
    [[nodiscard]] std::vector<std::size_t> notesOf(std::size_t stroke) const;
    [[nodiscard]] std::size_t noteOf(std::size_t stroke) const { return m_indices[m_strokes.notesOf(stroke).front()]; }
    [[nodiscard]] std::optional<std::size_t> strokeOf(std::size_t note) const;

    /// Whether the hand comes to a stroke's chord from nowhere, or from a long rest.
    [[nodiscard]] bool startsAfresh(std::size_t stroke) const;
    /// The stroke of the chord before from which the hand comes: the one on the same side. There must be such a chord.
    [[nodiscard]] std::size_t strokeBefore(std::size_t stroke) const;
    [[nodiscard]] Move moveTo(std::size_t stroke) const;

private:
    std::vector<std::size_t> m_indices;
    Fingering m_touches;
    Strokes m_strokes;
    HandSize m_size;
    std::vector<std::size_t> m_strokeOfNote;
};

} // namespace pollex
