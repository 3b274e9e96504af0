#pragma once

#include "core/formats/score.h"

#include <optional>

namespace pollex {

// Finding the piano and its hands among the tracks of a file.

enum class Instrument : std::uint8_t { Other, Unknown, Keyboard, Piano };

/// Goes by the name, in the usual languages of scores, and then by the General MIDI program, counted from 0.
[[nodiscard]] Instrument instrumentOf(std::string_view name, std::optional<int> program);

/// The hand in a name such as "Piano right", "L.H." or "m.s."; failing that, "upper" or "lower".
[[nodiscard]] std::optional<Hand> handNamed(std::string_view name);

/// Whether a name says nothing but instrument and hand, as "Violin II" does and the title "Trumpet Tune" does not.
[[nodiscard]] bool isTrackLabel(std::string_view name);

/// Marks the tracks at `places` as chosen. Throws `Error` where there is no such track.
void chooseTracks(std::vector<Track>& tracks, std::span<const std::size_t> places);

/// For a message: the first few tracks that are `chosen`, or are not, numbered from 1.
[[nodiscard]] std::string listTracks(std::span<const Track> tracks, bool chosen);

/// Splits at middle C, for a piece whose hands are unknown until it is separated. Fingered notes keep their hands.
void splitRoughly(Score& score);

/// Counts what reading skips or guesses, so that each kind is told once.
class Warnings {
public:
    /// `place` is told for the first of its kind.
    void add(std::string_view what, std::string_view place = {});

    [[nodiscard]] std::vector<std::string> lines() const;

private:
    struct Entry {
        std::string what;
        std::string place;
        std::size_t count = 0;
    };

    std::vector<Entry> m_entries;
};

} // namespace pollex
