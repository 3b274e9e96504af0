#include "ui/practice/metronome.h"

#include "core/formats/midi/events.h"
#include "ui/midi/message_queue.h"
#include "ui/midi/synth.h"

#include <cmath>

namespace pollex {

Metronome::Metronome(QObject* parent) : QObject(parent)
{
    m_timer.setInterval(2);
    m_timer.setTimerType(Qt::PreciseTimer);
    connect(&m_timer, &QTimer::timeout, this, &Metronome::tick);
}

void Metronome::start(Beat beat)
{
    constexpr double timeToListen = 0.4;
    m_beat = beat;
    m_start = midiClock() + timeToListen;
    m_next = 0;
    m_timer.start();
}

void Metronome::click(bool opensBar, bool countingIn)
{
    constexpr std::uint8_t sticks = 31;
    constexpr std::uint8_t highBlock = 76;
    constexpr std::uint8_t lowBlock = 77;
    const std::uint8_t drum = countingIn ? sticks : opensBar ? highBlock : lowBlock;
    emit message({0, midi::noteOn + drumChannel, drum, std::uint8_t(opensBar ? 127 : 100)});
    emit message({0, midi::noteOff + drumChannel, drum, 64});
}

/// Beats that a stall has swallowed are left out, so the later ones stay in time.
void Metronome::tick()
{
    const int due = static_cast<int>(std::floor((midiClock() - m_start) / m_beat.seconds()));
    if (due < m_next)
        return;
    m_next = due + 1;
    click(due % m_beat.perBar == 0, due < m_beat.perBar);
    if (due < m_beat.perBar)
        emit counted(due + 1);
}

} // namespace pollex
