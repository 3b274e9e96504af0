#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

namespace pollex {

/// The status bytes and meta types that matter to a piano. A channel message's status has its channel added.
namespace midi {
inline constexpr int noteOff = 0x80;
inline constexpr int noteOn = 0x90;
inline constexpr int control = 0xB0;
inline constexpr int program = 0xC0;
inline constexpr int meta = 0xFF;

inline constexpr int sustainPedal = 64;
inline constexpr int allSoundOff = 120;
inline constexpr int allNotesOff = 123;

inline constexpr int text = 0x01;
inline constexpr int trackName = 0x03;
inline constexpr int instrumentName = 0x04;
inline constexpr int endOfTrack = 0x2F;
inline constexpr int tempo = 0x51;
inline constexpr int timeSignature = 0x58;
inline constexpr int keySignature = 0x59;
} // namespace midi

struct MidiEvent {
    std::int64_t tick = 0;
    int status = 0;
    int first = 0; ///< The first data byte, or the type of a meta event.
    int second = 0;
    std::string_view data; ///< Of a meta event.
};

/// The chunks of a standard MIDI file, which it views. Throws `Error` with the byte and the cause.
class MidiFile {
public:
    explicit MidiFile(std::string_view bytes);

    [[nodiscard]] int type() const { return m_type; }
    [[nodiscard]] std::size_t trackCount() const { return m_tracks.size(); }

    /// Whether the file goes on with tracks that its header does not count.
    [[nodiscard]] bool hasUncountedTracks() const { return m_uncounted; }
    /// With SMPTE time, a "quarter" is half a second whatever the tempo events say.
    [[nodiscard]] double ticksPerQuarter() const { return m_ticksPerQuarter; }
    [[nodiscard]] bool hasSmpteTime() const { return m_smpte; }

    /// Hands `take` each channel and meta event of a track, and returns the tick at which the track ends.
    std::int64_t readTrack(std::size_t track, const std::function<void(const MidiEvent&)>& take) const;

private:
    std::string_view m_bytes;
    std::vector<std::string_view> m_tracks;
    int m_type = 0;
    double m_ticksPerQuarter = 0;
    bool m_smpte = false;
    bool m_uncounted = false;
};

} // namespace pollex
