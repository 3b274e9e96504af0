#include "core/formats/midi/streams.h"

#include "core/formats/midi/midi.h"
#include "core/support/limits.h"
#include "core/support/text.h"
#include "core/support/transcoding.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace pollex {
namespace {

constexpr int drumChannel = 9;
constexpr int pitchBend = 0xE0;
constexpr int centreOfBend = 64;

/// MIDI has no encoding. Text that is not UTF-8 is Japanese if it reads as such, and else Western if it is mostly
/// ASCII.
std::string textOfEvent(std::string_view bytes)
{
    if (transcode(bytes, "UTF-8", "UTF-16LE"))
        return singleLine(bytes);
    const auto count = [&](int low, int high) {
        return static_cast<std::size_t>(
            std::ranges::count_if(bytes, [&](unsigned char byte) { return byte >= low && byte <= high; }));
    };
    const bool western = 2 * count(0x80, 0xFF) < bytes.size() && count(0x81, 0x84) == 0;
    const auto japanese = western || count(0x81, 0x9F) == 0 ? std::nullopt : transcode(bytes, "CP932", "UTF-8");
    return singleLine(japanese ? *japanese : western ? decodeText(bytes) : std::string(bytes));
}

class TrackReader {
public:
    TrackReader(MidiContents& contents, std::int64_t start, std::size_t& notes)
        : m_contents(contents), m_start(start), m_notes(notes)
    {
    }

    std::string name;
    std::string instrumentName;
    std::map<int, int> programs; ///< By channel: the last before its first note.
    std::set<int> bent;          ///< Channels.

    void take(const MidiEvent& event)
    {
        const std::int64_t tick = m_start + event.tick;
        const int channel = event.status % 16;
        const int kind = event.status - channel;
        if (event.status == midi::meta)
            takeMeta(event, tick);
        else if (kind == midi::noteOn && event.second > 0)
            strike(channel, event.first, event.second, double(tick));
        else if (kind == midi::noteOn || kind == midi::noteOff)
            release(channel, event.first, kind == midi::noteOff ? event.second : Note().releaseVelocity, double(tick));
        else if (kind == pitchBend && event.second != centreOfBend)
            bent.insert(channel);
        else if (kind == midi::program && !m_streams.contains(channel))
            programs[channel] = event.first;
        else if (kind == midi::control && event.first == midi::sustainPedal)
            m_contents.pedal[static_cast<std::size_t>(channel)].emplace_back(tick, event.second >= 64);
        else if (kind == midi::control && (event.first == midi::allSoundOff || event.first >= midi::allNotesOff))
            for (auto key = m_keys.lower_bound({channel, 0}); key != m_keys.lower_bound({channel + 1, 0}); ++key)
                if (noteOf(channel, key->second.note).offset < 0)
                    release(channel, key->first.second, 0, double(tick));
    }

    /// A note that is never released lasts one `quarter`.
    std::map<int, MidiStream> finish(double quarter)
    {
        for (auto& [channel, stream] : m_streams) {
            stream.restruck -= std::min(stream.restruck, m_touching[channel]);
            for (Note& note : stream.music.piece.notes) {
                stream.unreleased += note.offset < 0 ? 1 : 0;
                note.offset = note.offset < 0 ? note.onset + quarter : note.offset;
            }
        }
        return std::move(m_streams);
    }

private:
    struct Key {
        std::size_t note = 0;
        std::optional<std::size_t> twin; ///< Struck at the same tick.
        int strikes = 0;                 ///< Less the releases.
        /// Notes that only earlier strikes have been released under, and when the key was struck next. They last until
        /// then, unless it turns out that a release is missing.
        std::vector<std::pair<std::size_t, double>> outlasting;
    };

    Note& noteOf(int channel, std::size_t index) { return m_streams[channel].music.piece.notes[index]; }

    void takeMeta(const MidiEvent& event, std::int64_t tick)
    {
        const auto byte = [&](std::size_t place) { return static_cast<unsigned char>(event.data[place]); };
        if (event.first == midi::trackName && name.empty()) {
            name = textOfEvent(event.data);
        } else if (event.first == midi::instrumentName) {
            instrumentName = textOfEvent(event.data);
        } else if (event.first == midi::tempo && event.data.size() >= 3) {
            if (const int microseconds = byte(0) * 65536 + byte(1) * 256 + byte(2); microseconds > 0)
                m_contents.tempi.emplace_back(tick, 60e6 / microseconds);
        } else if (event.first == midi::timeSignature && event.data.size() >= 2 && byte(0) > 0 && byte(1) <= 7) {
            m_contents.metres.push_back({tick, byte(0), 1 << byte(1)});
        } else if (event.first == midi::keySignature && !event.data.empty() && (byte(0) <= 7 || byte(0) >= 249)) {
            m_contents.signatures[double(tick)] = byte(0) <= 7 ? byte(0) : byte(0) - 256;
            if (event.data.size() > 1 && byte(1) == 1)
                m_contents.minorTicks.insert(double(tick));
        } else if (event.first == midi::text && event.data.starts_with(fingerEventTag)) {
            const std::string_view words = event.data.substr(fingerEventTag.size());
            const std::size_t space = words.find(' ');
            const auto pitch = Pitch::parse(words.substr(0, space));
            const auto touch = Touch::parse(words.substr(space + 1));
            if (pitch && touch)
                m_announced[pitch->key()] = {*pitch, *touch};
        }
    }

    /// A key that is struck again ends its earlier note, and then lasts until the last of its releases.
    void strike(int channel, int key, int velocity, double tick)
    {
        if (++m_notes > limits::notes)
            throw Error(fmt::format("there are more notes than the limit of {}", limits::notes));
        MidiStream& stream = m_streams[channel];
        Key& state = m_keys[{channel, key}];
        state.twin.reset();
        if (state.strikes++ > 0 && noteOf(channel, state.note).offset < 0) {
            noteOf(channel, state.note).offset = tick;
            if (noteOf(channel, state.note).onset == tick)
                state.twin = state.note;
            else
                ++stream.restruck;
        } else if (state.strikes > 1) {
            state.outlasting.emplace_back(state.note, tick);
        }
        state.note = stream.music.piece.notes.size();

        const auto announced = m_announced.extract(key);
        const auto [pitch, touch] = announced ? announced.mapped() : std::pair(Pitch::fromKey(key), Touch());
        stream.music.piece.notes.push_back(
            {.onset = tick, .offset = -1, .pitch = pitch, .velocity = static_cast<std::int8_t>(velocity)});
        stream.music.fingering.push_back(touch);
        stream.spelled.push_back(bool(announced));
    }

    void release(int channel, int key, int velocity, double tick)
    {
        const auto found = m_keys.find({channel, key});
        if (found == m_keys.end() || found->second.strikes == 0)
            return;
        Key& state = found->second;
        if (state.strikes > 1 && !state.twin && noteOf(channel, state.note).onset == tick)
            ++m_touching[channel];
        if (--state.strikes == 0) {
            for (const auto& [note, until] : std::exchange(state.outlasting, {})) {
                noteOf(channel, note).offset = until;
                ++m_streams[channel].restruck;
            }
        }
        if (const auto twin = std::exchange(state.twin, std::nullopt))
            noteOf(channel, *twin).offset = tick;
        noteOf(channel, state.note).offset = tick;
        noteOf(channel, state.note).releaseVelocity = static_cast<std::int8_t>(velocity);
    }

    MidiContents& m_contents;
    std::int64_t m_start;
    std::size_t& m_notes;
    std::map<int, MidiStream> m_streams;
    std::map<std::pair<int, int>, Key> m_keys;
    std::map<int, std::size_t> m_touching; ///< By channel, notes whose release only stands after the next strike.
    std::map<int, std::pair<Pitch, Touch>> m_announced;
};

} // namespace

MidiContents::MidiContents(const MidiFile& file, const std::stop_token& stop)
{
    std::int64_t start = 0;
    std::size_t notes = 0;
    std::map<int, int> programs; // A channel's program may be set in an earlier track.
    for (std::size_t track = 0; track < file.trackCount(); ++track) {
        throwIfStopped(stop);
        TrackReader reader(*this, start, notes);
        const std::int64_t end = file.readTrack(track, [&](const MidiEvent& event) { reader.take(event); });
        start += file.type() == 2 ? end : 0;
        for (const auto& [channel, program] : reader.programs)
            programs[channel] = program;

        auto found = reader.finish(file.ticksPerQuarter());
        const bool namesThePiece = track == 0 && (found.empty() || !isTrackLabel(reader.name) ||
                                                  (file.trackCount() == 1 && !handNamed(reader.name)));
        if (namesThePiece)
            title = reader.name;
        for (auto& [channel, stream] : found) {
            const auto program = programs.contains(channel) ? std::optional(programs[channel]) : std::nullopt;
            const std::string name = namesThePiece || reader.name.empty() ? reader.instrumentName : reader.name;
            stream.track = track;
            stream.channel = channel;
            stream.hand = handNamed(name);
            // A title may end with the hand, as in "Minuet, right hand".
            if (namesThePiece && !stream.hand && file.trackCount() > 1 &&
                lowerCase(title).find("hand") != std::string::npos)
                stream.hand = handNamed(title);
            stream.bendsPitch = reader.bent.contains(channel);
            stream.instrument =
                channel == drumChannel ? Instrument::Other : instrumentOf(name, stream.hand ? 0 : program);
            stream.name =
                fmt::format("{}, channel {}{}", name.empty() ? fmt::format("Track {}", track + 1) : name, channel + 1,
                            channel == drumChannel ? ", drums"
                            : program > 0          ? fmt::format(", program {}", *program + 1)
                                                   : "");
            streams.push_back(std::move(stream));
        }
    }
}

} // namespace pollex
