#pragma once

#include "core/live/beat.h"
#include "core/live/midi_message.h"

#include <QTimer>

namespace pollex {

/// Ticks on a wood block, with the first beat of each bar higher. The first bar is a count-in, on the sticks.
class Metronome : public QObject {
    Q_OBJECT

public:
    explicit Metronome(QObject* parent = nullptr);

    void start(Beat beat);
    /// Once, for a beat that something else keeps.
    void click(bool opensBar, bool countingIn = false);
    void stop() { m_timer.stop(); }

    [[nodiscard]] bool isRunning() const { return m_timer.isActive(); }
    [[nodiscard]] Beat beat() const { return m_beat; }
    /// When the count-in began, by `midiClock`.
    [[nodiscard]] double startTime() const { return m_start; }

signals:
    void message(const pollex::MidiMessage& message);
    /// With each beat of the count-in, from 1.
    void counted(int beat);

private:
    void tick();

    Beat m_beat;
    double m_start = 0;
    int m_next = 0;
    QTimer m_timer;
};

} // namespace pollex
