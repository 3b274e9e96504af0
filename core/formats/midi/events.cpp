#include "core/formats/midi/events.h"

#include "core/support/errors.h"

#include <fmt/core.h>

namespace pollex {
namespace {

class Cursor {
public:
    /// `part` lies within `file`.
    Cursor(std::string_view file, std::string_view part, std::string name)
        : m_file(file), m_rest(part), m_name(std::move(name))
    {
    }

    [[nodiscard]] std::size_t left() const { return m_rest.size(); }

    [[noreturn]] void fail(std::string_view cause) const
    {
        throw Error(fmt::format("byte {}, in {}: {}", m_rest.data() - m_file.data(), m_name, cause));
    }

    std::string_view take(std::size_t count)
    {
        if (count > m_rest.size())
            fail(fmt::format("the data is cut short ({} more bytes were promised)", count - m_rest.size()));
        const std::string_view taken = m_rest.substr(0, count);
        m_rest.remove_prefix(count);
        return taken;
    }

    [[nodiscard]] int peek() const { return m_rest.empty() ? 0 : static_cast<unsigned char>(m_rest.front()); }

    std::uint32_t number(std::size_t width)
    {
        std::uint32_t value = 0;
        for (const char byte : take(width))
            value = value << 8U | static_cast<unsigned char>(byte);
        return value;
    }

    int dataByte()
    {
        if (peek() > 127)
            fail("a message lacks a data byte");
        return static_cast<int>(number(1));
    }

    std::uint32_t variableNumber()
    {
        std::uint32_t value = 0;
        for (int width = 1; width <= 4; ++width) {
            const std::uint32_t byte = number(1);
            value = value << 7U | (byte & 127U);
            if (byte < 128)
                return value;
        }
        fail("a number runs over four bytes");
    }

private:
    std::string_view m_file;
    std::string_view m_rest;
    std::string m_name;
};

} // namespace

MidiFile::MidiFile(std::string_view bytes) : m_bytes(bytes)
{
    Cursor file(bytes, bytes.substr(std::min(bytes.find("MThd"), bytes.size())), "the MIDI file");
    file.take(4);
    Cursor header(bytes, file.take(file.number(4)), "the header");
    m_type = static_cast<int>(header.number(2));
    const std::size_t promised = header.number(2);
    const std::uint32_t division = header.number(2);
    m_smpte = division >= 0x8000;
    const double frames = 256 - (division >> 8U);
    m_ticksPerQuarter = m_smpte ? (frames == 29 ? 29.97 : frames) * (division & 255U) / 2 : division;
    if (m_type > 2)
        header.fail(fmt::format("there is no MIDI file type {}", m_type));
    if (m_ticksPerQuarter == 0)
        header.fail("its unit of time is zero");

    while (m_tracks.size() < promised) {
        if (file.left() == 0)
            file.fail(fmt::format("the data is cut short after {} of {} tracks", m_tracks.size(), promised));
        const std::string_view kind = file.take(4);
        if (const std::string_view chunk = file.take(file.number(4)); kind == "MTrk")
            m_tracks.push_back(chunk);
    }
    m_uncounted = file.take(file.left()).starts_with("MTrk");
}

std::int64_t MidiFile::readTrack(std::size_t track, const std::function<void(const MidiEvent&)>& take) const
{
    Cursor cursor(m_bytes, m_tracks[track], fmt::format("track {}", track + 1));
    std::int64_t tick = 0;
    int running = 0;
    while (cursor.left() > 0) {
        tick += cursor.variableNumber();
        MidiEvent event{tick, cursor.peek() > 127 ? static_cast<int>(cursor.number(1)) : running};
        if (event.status == midi::meta) {
            event.first = static_cast<int>(cursor.number(1));
            if (event.first == midi::endOfTrack)
                break;
            event.data = cursor.take(cursor.variableNumber());
            take(event);
        } else if (event.status == 0xF0 || event.status == 0xF7) {
            cursor.take(cursor.variableNumber());
        } else if (event.status > 0xF0) { // System messages have no place in a file, but recorders leave them in.
            cursor.take(event.status == 0xF2 ? 2 : event.status == 0xF1 || event.status == 0xF3 ? 1 : 0);
        } else if (event.status == 0) {
            cursor.fail("a message has no status byte");
        } else {
            running = event.status;
            event.first = cursor.dataByte();
            event.second = running >= midi::program && running < 0xE0 ? 0 : cursor.dataByte();
            take(event);
        }
    }
    return tick;
}

} // namespace pollex
