#include "core/formats/midi/midi.h"

#include "core/formats/midi/events.h"
#include "core/music/tempo_map.h"
#include "core/support/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace pollex {
namespace {

constexpr int ticksPerQuarter = 7680;

std::string bigEndian(std::size_t value, std::size_t width)
{
    std::string bytes;
    while (width-- > 0)
        bytes += static_cast<char>(value >> (8 * width));
    return bytes;
}

std::string variableNumber(std::size_t value)
{
    std::string bytes(1, static_cast<char>(value & 127U));
    while ((value >>= 7U) != 0)
        bytes.insert(bytes.begin(), static_cast<char>(value | 128U));
    return bytes;
}

std::string message(int status, int first, int second)
{
    return {static_cast<char>(status), static_cast<char>(first), static_cast<char>(second)};
}

std::string metaEvent(int type, std::string_view data)
{
    return std::string{static_cast<char>(midi::meta), static_cast<char>(type)}
        .append(variableNumber(data.size()))
        .append(data);
}

class TrackWriter {
public:
    /// Events at one tick keep the order in which they were added.
    void add(std::int64_t tick, std::string bytes) { m_events.emplace_back(tick, std::move(bytes)); }

    std::string chunk()
    {
        constexpr std::int64_t longestWait = (1 << 28) - 1;
        std::ranges::stable_sort(m_events, {}, &std::pair<std::int64_t, std::string>::first);
        add(m_events.empty() ? 0 : m_events.back().first, metaEvent(midi::endOfTrack, ""));
        std::string data;
        std::int64_t now = 0;
        for (const auto& [tick, bytes] : m_events) {
            for (; tick - now > longestWait; now += longestWait)
                data += variableNumber(longestWait) + metaEvent(midi::text, "");
            data += variableNumber(static_cast<std::size_t>(tick - std::exchange(now, tick))) + bytes;
        }
        return "MTrk" + bigEndian(data.size(), 4) + data;
    }

private:
    std::vector<std::pair<std::int64_t, std::string>> m_events;
};

/// The tempi as MIDI can state them, so that the notes keep their times.
TempoMap statedTempi(const Piece& piece)
{
    std::vector<Tempo> tempi = piece.tempi;
    for (Tempo& tempo : tempi)
        tempo.quartersPerMinute = 60e6 / std::clamp(std::round(60e6 / tempo.quartersPerMinute), 6000.0, 16777215.0);
    return TempoMap(tempi);
}

} // namespace

std::string writeMidi(const Score& score)
{
    const Piece& piece = score.piece;
    const TempoMap map = statedTempi(piece);
    const auto tickAt = [&](double seconds) { return std::llround(map.quarters(seconds) * ticksPerQuarter); };

    TrackWriter conductor;
    if (!piece.title.empty())
        conductor.add(0, metaEvent(midi::trackName, singleLine(piece.title)));
    for (const Tempo& tempo : map.tempi())
        conductor.add(tickAt(tempo.start),
                      metaEvent(midi::tempo, bigEndian(std::size_t(std::llround(60e6 / tempo.quartersPerMinute)), 3)));
    for (const KeySignature& key : piece.keys)
        conductor.add(tickAt(key.start), metaEvent(midi::keySignature, std::string{static_cast<char>(key.sharps),
                                                                                   key.minor ? '\1' : '\0'}));
    // A time signature starts a bar, so one is repeated after a pickup or any other bar of another length.
    for (std::size_t index = 0; index < piece.bars.size(); ++index) {
        const Bar& bar = piece.bars[index];
        const Bar& before = piece.bars[index > 0 ? index - 1 : 0];
        const auto expected = tickAt(before.start) + 4 * ticksPerQuarter * before.beats / before.beatType;
        const int power = std::countr_zero(std::bit_floor(static_cast<unsigned>(bar.beatType)));
        if (index == 0 || bar.beats != before.beats || bar.beatType != before.beatType ||
            std::abs(tickAt(bar.start) - expected) > 8)
            conductor.add(tickAt(bar.start), metaEvent(midi::timeSignature, message(bar.beats, power, 24) + '\10'));
    }

    std::string bytes = "MThd" + bigEndian(6, 4) + bigEndian(1, 2) + bigEndian(3, 2) + bigEndian(ticksPerQuarter, 2);
    bytes += conductor.chunk();
    for (const Hand hand : bothHands) {
        const int channel = hand == Hand::Right ? 0 : 1;
        TrackWriter track;
        track.add(0, metaEvent(midi::trackName, fmt::format("Piano, {} hand", nameOf(hand))));
        track.add(0, {static_cast<char>(midi::program + channel), 0});
        for (const std::size_t n : indicesOf(piece.notes, hand)) {
            const Note& note = piece.notes[n];
            if (const Touch& touch = score.fingering[n])
                track.add(tickAt(note.onset), metaEvent(midi::text, fmt::format("{}{} {}", fingerEventTag,
                                                                                note.pitch.name(), touch.toPig())));
            track.add(tickAt(note.onset), message(midi::noteOn + channel, note.key(), note.loudness()));
            track.add(tickAt(note.offset),
                      message(midi::noteOff + channel, note.key(), std::max<int>(note.releaseVelocity, 0)));
        }
        for (const TimeSpan& span : piece.pedal) {
            track.add(tickAt(span.start), message(midi::control + channel, midi::sustainPedal, 127));
            track.add(tickAt(span.end), message(midi::control + channel, midi::sustainPedal, 0));
        }
        bytes += track.chunk();
    }
    return bytes;
}

} // namespace pollex
