#pragma once

#include "core/live/beat.h"
#include "core/music/playing_order.h"
#include "ui/document/transport.h"

#include <QObject>
#include <QTimer>

namespace pollex {

/// Plays the transport's piece in real time and in its order of playing, as messages, until the transport leaves that
/// mode. It runs whether or not anything listens.
class Player : public QObject {
    Q_OBJECT

public:
    explicit Player(Transport& transport, QObject* parent = nullptr);
    /// Lifts its keys, which an external instrument would hold for ever.
    ~Player() override;

    /// The transport must be playing.
    void play(double from);
    /// Plays a practice take instead. `written` has the note that each of its keys stands for, which the cursor goes
    /// to.
    void playTake(const Piece& take, std::vector<std::size_t> written);
    [[nodiscard]] bool isPlaying() const { return m_timer.isActive(); }
    /// It takes effect at once. 1 is the piece's own tempo.
    void setSpeed(double speed);
    [[nodiscard]] double speed() const { return m_speed; }

signals:
    void speedChanged();
    void beat(bool opensBar);
    void message(const pollex::MidiMessage& message);

private:
    void stop();
    void tick();

    void seek(double played);
    void lift(const std::function<bool(const Note&)>& isOver);
    void setPedal(std::optional<std::size_t> span);

    Transport& m_transport;
    Unfolded m_played{Piece()}; ///< A copy, so that what is down can be lifted whatever has become of the original.
    bool m_isTake = false;
    double m_end = 0;
    double m_position = 0;
    double m_clock = 0;
    double m_announced = 0;
    double m_speed = 1;

    std::size_t m_next = 0;
    std::vector<Click> m_clicks;
    std::size_t m_nextClick = 0;
    std::vector<std::size_t> m_down;
    std::optional<std::size_t> m_pedal; ///< The span for which it is down.
    QTimer m_timer;
};

} // namespace pollex
