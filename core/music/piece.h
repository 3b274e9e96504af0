#pragma once

#include "core/music/finger.h"
#include "core/music/note_marks.h"
#include "core/music/pitch.h"

#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <vector>

namespace pollex {

/// Times are in seconds. The offset is when the finger leaves the key, whatever the pedal does.
struct Note {
    static constexpr std::uint32_t noSource = std::numeric_limits<std::uint32_t>::max();

    double onset = 0;
    double offset = 0;
    Pitch pitch;
    Hand hand = Hand::Right;
    bool handFixed = false;    ///< The user chose the hand, so separation leaves it.
    std::int8_t velocity = 64; ///< Up to 127; the PIG dataset has -1 where it is unknown.
    std::int8_t releaseVelocity = 80;
    std::uint32_t source = noSource; ///< The note's place among the notes of the file that it came from.
    NoteMarks marks;
    std::int16_t earlyMilliseconds = 0; ///< Before its written beat, as a grace note is; negative after it.

    [[nodiscard]] int key() const { return pitch.key(); }
    /// The time of the place where it is written.
    [[nodiscard]] double beat() const { return onset + earlyMilliseconds / 1000.0; }
    [[nodiscard]] double duration() const { return offset - onset; }
    [[nodiscard]] int loudness() const { return velocity > 0 ? velocity : 64; }
    [[nodiscard]] bool isLeftOut() const { return marks.has(NoteMark::LeftOut); }
    [[nodiscard]] bool isPlayedBy(Hand player) const { return hand == player && !isLeftOut(); }
    [[nodiscard]] bool isPlayedBy(PerHand<bool> players) const { return players[hand] && !isLeftOut(); }
    bool operator==(const Note&) const = default;
};

struct TimeSignature {
    int beats = 4;
    int beatType = 4;

    bool operator==(const TimeSignature&) const = default;
};

struct Bar {
    double start = 0;
    std::string number; ///< As printed: a pickup is "0", and a score may have "12a".
    int beats = 4;
    int beatType = 4;

    bool operator==(const Bar&) const = default;
};

/// The tempo from `start` until the next change.
struct Tempo {
    double start = 0;
    double quartersPerMinute = 120;

    bool operator==(const Tempo&) const = default;
};

/// The key from `start` until the next change.
struct KeySignature {
    double start = 0;
    int sharps = 0; ///< Flats if negative.
    bool minor = false;

    bool operator==(const KeySignature&) const = default;
};

struct TimeSpan {
    double start = 0;
    double end = 0;

    bool operator==(const TimeSpan&) const = default;
};

/// Every list but `order` is in order of time. All but the notes are empty where the source does not have them.
struct Piece {
    std::string title;
    std::vector<Note> notes;
    std::vector<Bar> bars;
    std::vector<Tempo> tempi;
    std::vector<TimeSpan> pedal;
    std::vector<KeySignature> keys;
    /// The order of playing: the stretches of written time as they follow each other. Empty where there is no jump.
    std::vector<TimeSpan> order;
    std::string composer;
    /// Where the score is made from played notes: 16 if it is to have nothing shorter than sixteenths, and so on.
    int shortestNote = 32;

    /// When the last key is released.
    [[nodiscard]] double end() const;
    bool operator==(const Piece&) const = default;
};

/// A piece and somebody's fingering of it, which may be partial.
struct FingeredPiece {
    Piece piece;
    Fingering fingering;
};

/// Somebody's fingering of a piece, read-only: the paper's ground truth.
struct Reference {
    std::string name;
    Fingering fingering;
    bool visible = true;

    bool operator==(const Reference&) const = default;
};

/// The indices from `first` up to, but without, `last`.
struct IndexRange {
    std::size_t first = 0;
    std::size_t last = 0;

    [[nodiscard]] std::size_t size() const { return last - first; }
    [[nodiscard]] bool contains(std::size_t index) const { return index >= first && index < last; }
    bool operator==(const IndexRange&) const = default;
};

/// The indices of the notes that `hand` plays, so of none that is left out.
[[nodiscard]] std::vector<std::size_t> indicesOf(std::span<const Note> notes, Hand hand);

template <typename Values>
[[nodiscard]] auto gather(const Values& values, std::span<const std::size_t> indices)
{
    std::vector<typename Values::value_type> result;
    result.reserve(indices.size());
    for (const std::size_t index : indices)
        result.push_back(values[index]);
    return result;
}

/// Puts the notes in onset order, ties as they stood, and the fingering with them.
void sortByOnset(FingeredPiece& music);

/// The index of the bar that holds `time`; `bars` must not be empty.
[[nodiscard]] std::size_t barAt(std::span<const Bar> bars, double time);

/// "bar 12" or, in a piece without bars, "3.25 s".
[[nodiscard]] std::string describePlace(const Piece& piece, double time);

} // namespace pollex
