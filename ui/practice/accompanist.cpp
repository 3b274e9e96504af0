#include "ui/practice/accompanist.h"

#include "core/formats/midi/events.h"
#include "core/music/chords.h"
#include "ui/midi/message_queue.h"

#include <algorithm>

namespace pollex {

Accompanist::Accompanist(const Piece& piece, Hand hand, QObject* parent)
    : QObject(parent), m_notes(gather(piece.notes, indicesOf(piece.notes, hand)))
{
    m_timer.setInterval(4);
    m_timer.setTimerType(Qt::PreciseTimer);
    connect(&m_timer, &QTimer::timeout, this, &Accompanist::tick);
}

Accompanist::~Accompanist()
{
    lift([](const Key&) { return true; });
}

void Accompanist::join(TimeSpan written, double pace)
{
    if (written.start == m_written.start)
        return;
    m_written = written;
    m_joined = midiClock();
    m_pace = pace;
    // What the player has overtaken is left out.
    m_next = firstFrom(written.start);
    m_timer.start();
    tick();
}

void Accompanist::introduce(TimeSpan written, double pace)
{
    constexpr double breath = 0.8;
    lift([](const Key&) { return true; });
    m_timer.stop();
    m_written = {-1, -1};
    if (written.end <= written.start + chordWindow)
        return;
    m_next = firstFrom(written.start);
    if (m_next == m_notes.size() || m_notes[m_next].onset >= written.end - chordWindow)
        return;
    m_written = {m_notes[m_next].onset, written.end};
    m_joined = midiClock() + breath;
    m_pace = pace;
    m_timer.start();
}

std::size_t Accompanist::firstFrom(double time) const
{
    return static_cast<std::size_t>(std::ranges::lower_bound(m_notes, time - chordWindow, {}, &Note::onset) -
                                    m_notes.begin());
}

void Accompanist::tick()
{
    const double now = midiClock();
    if (now < m_joined)
        return;
    const double place = std::min(m_written.start + (now - m_joined) / m_pace, m_written.end - 2 * chordWindow);
    lift([&](const Key& key) { return key.until <= now; });
    for (; m_next < m_notes.size() && m_notes[m_next].onset <= std::max(place, m_written.start + chordWindow);
         ++m_next) {
        const Note& note = m_notes[m_next];
        lift([&](const Key& down) { return down.key == note.key(); });
        m_down.push_back({note.key(), now + note.duration() * m_pace});
        emit message(
            {0, midi::noteOn, static_cast<std::uint8_t>(note.key()), static_cast<std::uint8_t>(note.loudness())});
    }
}

void Accompanist::lift(const std::function<bool(const Key&)>& isOver)
{
    std::erase_if(m_down, [&](const Key& key) {
        if (!isOver(key))
            return false;
        emit message({0, midi::noteOff, static_cast<std::uint8_t>(key.key), 64});
        return true;
    });
}

} // namespace pollex
