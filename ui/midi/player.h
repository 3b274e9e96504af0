#pragma once

#include "core/formats/midi/take.h"

#include <QObject>
#include <QTimer>

#include <memory>

namespace pollex {

/// Plays a piece in real time, as messages. It runs whether or not anything listens.
class Player : public QObject {
    Q_OBJECT

public:
    explicit Player(QObject* parent = nullptr);

    void play(std::shared_ptr<const Piece> piece, double from);
    void stop();
    [[nodiscard]] bool isPlaying() const { return m_timer.isActive(); }
    [[nodiscard]] double position() const { return m_position; }
    [[nodiscard]] const std::vector<std::size_t>& notesDown() const { return m_down; }

    // These take effect at once. A speed of 1 is the piece's own tempo.
    void setSpeed(double speed) { m_speed = speed; }
    void setHands(PerHand<bool> hands) { m_hands = hands; }
    void setLoop(std::optional<TimeSpan> loop) { m_loop = loop; }

signals:
    void message(const pollex::MidiMessage& message);
    void moved(double position);
    void playingChanged(bool playing);

private:
    void tick();
    void seek(double time);
    void lift(const std::function<bool(const Note&)>& isOver);
    void setPedal(std::optional<std::size_t> span);

    std::shared_ptr<const Piece> m_piece;
    double m_end = 0;
    double m_position = 0;
    double m_clock = 0;
    double m_announced = 0;
    double m_speed = 1;
    PerHand<bool> m_hands{true, true};
    std::optional<TimeSpan> m_loop;
    std::size_t m_next = 0;
    std::vector<std::size_t> m_down;
    std::optional<std::size_t> m_pedal; ///< The span for which it is down.
    QTimer m_timer;
};

} // namespace pollex
