#pragma once

#include "core/models/network/features.h"
#include "core/music/strokes.h"

namespace pollex {

/// The part of `StrokeFeatures` that looks from chord to chord: groups, figures, voices and rhythm. A single note is a
/// chord here too.
class OutlineFeatures {
public:
    /// `otherHandAfter` has for each chord how many of the other hand's have sounded.
    OutlineFeatures(const Strokes& strokes, std::span<const std::uint32_t> otherHandAfter);

    /// `strokes` are the same again.
    void describe(const Strokes& strokes, std::size_t n, FeatureRows& rows) const;

private:
    /// What ends a group of chords.
    enum class Break : std::uint8_t { None, Rest, LeapUp, LeapDown, LongNote, Kinds };

    /// What lies before a chord, or after it. Counts are of chords, and stop at `farthest`.
    struct Side {
        Break end = Break::Rest; ///< Of the group; `None` if that is too far.
        std::uint8_t toEnd = 0;
        std::uint8_t low = 0; ///< Of the group, from this chord on.
        std::uint8_t high = 0;
        std::uint8_t evenNotes = 0;
        std::uint8_t withoutOtherHand = 0;
        std::uint8_t period = 0; ///< After which the figure comes again, on any keys; 0 for none.
    };

    struct Chord {
        float length = 0; ///< The time to the next.
        std::uint8_t low = 0;
        std::uint8_t high = 0;
        std::uint8_t pace = 0; ///< The classes of the passage around it.
        std::uint8_t density = 0;
        std::array<Side, 2> sides;
        std::uint64_t keysOfGroup = 0; ///< A bit for each, from its lowest key up.
    };

    static constexpr int farthest = 9;

    void lookAlong(int direction, std::span<const Break> breaks, std::span<const std::uint32_t> otherHandAfter);
    void findPeriods();
    void findKeysOfGroups(const Strokes& strokes, std::span<const Break> breaks);
    void describeGroup(const Stroke& stroke, FeatureRows& rows) const;
    void describeRhythm(std::size_t place, FeatureRows& rows) const;
    void describeVoices(const Strokes& strokes, std::size_t n, FeatureRows& rows) const;

    std::vector<Chord> m_chords;
};

} // namespace pollex
