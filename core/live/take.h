#pragma once

#include "core/live/midi_message.h"
#include "core/music/keyboard.h"
#include "core/music/piece.h"

#include <optional>

namespace pollex {

/// Turns what is played on a keyboard, on any channel or on several at once, into notes. Its time starts at the first
/// key.
class Take {
public:
    void receive(const MidiMessage& message);

    /// Lets the keys and the pedal that are down last until `time`, by the clock of the messages.
    void advance(double time);

    /// Lifts all keys and the pedal, as when the recording stops or the keyboard is lost.
    void releaseAll(double time);

    /// The notes are in onset order. Their hands are for the caller to set.
    [[nodiscard]] Piece& piece() { return m_piece; }
    [[nodiscard]] const Piece& piece() const { return m_piece; }

    /// When the first key came, by the clock of the messages.
    [[nodiscard]] std::optional<double> origin() const { return m_origin; }
    /// Seconds from the first key to the latest time that it was told.
    [[nodiscard]] double now() const { return m_now; }
    [[nodiscard]] double longestNote() const { return m_longest; }
    [[nodiscard]] const std::vector<std::size_t>& notesDown() const { return m_down; }

private:
    void release(int key);

    LayerFilter m_layers;
    Piece m_piece;
    std::optional<double> m_origin;
    double m_now = 0;
    double m_longest = 0;
    std::vector<std::size_t> m_down;
    bool m_pedalDown = false;
};

} // namespace pollex
