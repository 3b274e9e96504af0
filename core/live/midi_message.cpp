#include "core/live/midi_message.h"

#include "core/formats/midi/events.h"

namespace pollex {

bool MidiMessage::pressesKey() const
{
    return (status & 0xF0) == midi::noteOn && second > 0;
}

bool MidiMessage::releasesKey() const
{
    return (status & 0xF0) == midi::noteOff || ((status & 0xF0) == midi::noteOn && second == 0);
}

bool LayerFilter::isCopy(const MidiMessage& message)
{
    if (message.first >= m_keys.size() || !(message.pressesKey() || message.releasesKey()))
        return false;
    Key& key = m_keys[message.first];
    const unsigned channel = 1U << (message.status & 0x0FU);
    if (message.releasesKey()) {
        const bool copy = (key.copies & channel) != 0;
        key.copies &= ~channel;
        return copy;
    }
    const bool copy = key.channels != 0 && (key.channels & channel) == 0 && message.time - key.struck < window;
    key = copy ? Key{key.struck, key.channels | channel, key.copies | channel}
               : Key{message.time, channel, key.copies & ~channel};
    return copy;
}

} // namespace pollex
