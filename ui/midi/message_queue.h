#pragma once

#include "core/live/midi_message.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <vector>

namespace pollex {

/// The clock that stamps messages. RtMidi's own stamps lose the time of the messages that it ignores.
[[nodiscard]] inline double midiClock()
{
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

/// Carries messages from the driver's thread to one other thread, with no lock and no allocation.
class MessageQueue {
public:
    /// Drops the message if the queue is full, which takes a minute of a busy MIDI cable.
    void push(const MidiMessage& message)
    {
        const std::size_t written = m_written.load(std::memory_order_relaxed);
        if (written - m_read.load(std::memory_order_acquire) == m_slots.size())
            return;
        m_slots[written % m_slots.size()] = message;
        m_written.store(written + 1, std::memory_order_release);
    }

    [[nodiscard]] std::vector<MidiMessage> takeAll()
    {
        std::vector<MidiMessage> messages;
        const std::size_t written = m_written.load(std::memory_order_acquire);
        for (std::size_t next = m_read.load(std::memory_order_relaxed); next < written; ++next)
            messages.push_back(m_slots[next % m_slots.size()]);
        m_read.store(written, std::memory_order_release);
        return messages;
    }

private:
    std::vector<MidiMessage> m_slots = std::vector<MidiMessage>(1U << 16U);
    std::atomic<std::size_t> m_written = 0;
    std::atomic<std::size_t> m_read = 0;
};

/// A queue for each MIDI system, since each has a thread of its own.
class Inbox {
public:
    explicit Inbox(std::size_t systems) : m_queues(systems) {}

    [[nodiscard]] MessageQueue& queue(std::size_t system) { return m_queues[system]; }

    /// In order of time.
    [[nodiscard]] std::vector<MidiMessage> takeAll()
    {
        std::vector<MidiMessage> all;
        for (MessageQueue& each : m_queues) {
            const std::vector<MidiMessage> more = each.takeAll();
            const auto joint = all.insert(all.end(), more.begin(), more.end());
            std::ranges::inplace_merge(all, joint, {}, &MidiMessage::time);
        }
        return all;
    }

private:
    std::vector<MessageQueue> m_queues;
};

} // namespace pollex
