#pragma once

#include "core/live/midi_message.h"
#include "core/music/piece.h"

#include <QTimer>

namespace pollex {

/// Plays one hand of a piece along with somebody who plays the other. Between the player's keys it goes on at their
/// pace, and it waits wherever they are due.
class Accompanist : public QObject {
    Q_OBJECT

public:
    Accompanist(const Piece& piece, Hand hand, QObject* parent = nullptr);
    /// Lifts its keys.
    ~Accompanist() override;

    /// The player has struck the chord at the start of `written`, and is next due at its end. `pace` is the seconds
    /// that a written second takes.
    void join(TimeSpan written, double pace);
    /// Starts afresh, and after a breath plays what comes before the player is due.
    void introduce(TimeSpan written, double pace);

signals:
    void message(const pollex::MidiMessage& message);

private:
    struct Key {
        int key = 0;
        double until = 0; ///< By `midiClock`.
    };

    [[nodiscard]] std::size_t firstFrom(double time) const;
    void tick();
    void lift(const std::function<bool(const Key&)>& isOver);

    std::vector<Note> m_notes;
    std::size_t m_next = 0;
    TimeSpan m_written{-1, -1};
    double m_joined = 0;
    double m_pace = 1;
    std::vector<Key> m_down;
    QTimer m_timer;
};

} // namespace pollex
