#include "core/live/take.h"

#include "core/formats/midi/events.h"

#include <algorithm>

namespace pollex {

void Take::receive(const MidiMessage& message)
{
    if (message.first > highestKey || message.second > 127 || m_layers.isCopy(message))
        return;
    if (!m_origin && message.pressesKey()) {
        m_origin = message.time;
        if (m_pedalDown)
            m_piece.pedal.emplace_back();
    }
    advance(message.time);

    const bool isControl = (message.status & 0xF0) == midi::control;
    if (message.pressesKey()) {
        release(message.first);
        m_down.push_back(m_piece.notes.size());
        m_piece.notes.push_back({.onset = m_now,
                                 .offset = m_now,
                                 .pitch = Pitch::fromKey(message.first),
                                 .velocity = static_cast<std::int8_t>(message.second)});
    } else if (message.releasesKey()) {
        release(message.first);
    } else if (isControl && message.first == midi::sustainPedal) {
        if (message.second >= 64 && !m_pedalDown && m_origin)
            m_piece.pedal.push_back({m_now, m_now});
        m_pedalDown = message.second >= 64;
    } else if (isControl && (message.first == midi::allSoundOff || message.first == midi::allNotesOff)) {
        m_down.clear();
    }
}

void Take::advance(double time)
{
    if (!m_origin)
        return;
    m_now = std::max(m_now, time - *m_origin);
    for (const std::size_t note : m_down) {
        m_piece.notes[note].offset = m_now;
        m_longest = std::max(m_longest, m_piece.notes[note].duration());
    }
    if (m_pedalDown)
        m_piece.pedal.back().end = m_now;
}

void Take::releaseAll(double time)
{
    advance(time);
    m_down.clear();
    m_pedalDown = false;
}

void Take::release(int key)
{
    std::erase_if(m_down, [&](std::size_t note) { return m_piece.notes[note].key() == key; });
}

} // namespace pollex
