#pragma once

#include "core/music/faults.h"

namespace pollex {

/// Notes that follow each other in fewer seconds than this are quick.
inline constexpr double quickPace = 0.2;

/// No key counts as held through more strokes.
inline constexpr std::size_t longestHold = 64;

/// One key going down. Notes in unison are a single stroke.
struct Stroke {
    double onset = 0;
    double offset = 0; ///< No later than the next stroke of the same key, or than a grace note that follows it.
    int key = 0;       ///< Through `asRightHand`.
    std::uint32_t chord = 0;
    NoteMarks marks;
};

/// One hand's notes as a right hand would play them: chord after chord, each from the thumb's side outward.
struct Strokes {
    std::vector<Stroke> all;
    std::vector<IndexRange> chords;
    std::vector<std::uint32_t> notes;     ///< The notes, in the order of their strokes.
    std::vector<std::uint32_t> firstNote; ///< Where each stroke's notes start in `notes`, and one entry for the end.

    /// `played` is in onset order. Its keys are mirrored if `hand` is the left.
    Strokes(std::span<const Note> played, Hand hand);

    [[nodiscard]] std::size_t size() const { return all.size(); }
    [[nodiscard]] const Stroke& operator[](std::size_t stroke) const { return all[stroke]; }

    [[nodiscard]] std::span<const std::uint32_t> notesOf(std::size_t stroke) const
    {
        return std::span(notes).subspan(firstNote[stroke], firstNote[stroke + 1] - firstNote[stroke]);
    }

    [[nodiscard]] bool isAlone(std::size_t stroke) const { return chords[all[stroke].chord].size() == 1; }

    [[nodiscard]] Overlap overlap(std::size_t earlier, std::size_t later) const
    {
        return all[earlier].chord == all[later].chord
                   ? Overlap::Chord
                   : overlapOf(all[earlier].onset, all[earlier].offset, all[later].onset);
    }
};

} // namespace pollex
