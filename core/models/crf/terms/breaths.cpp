#include "core/models/crf/terms/breaths.h"

#include "core/music/intervals.h"

#include <cstdlib>

namespace pollex {
namespace {

double lengthOf(const Stroke& stroke)
{
    return stroke.offset - stroke.onset;
}

/// Whether a short note only leads from one long note to the next, as in a tune in triple time.
bool lilts(const Strokes& strokes, std::size_t stroke)
{
    constexpr double dotted = 3.2;
    const double before = lengthOf(strokes[stroke - 1]);
    const std::size_t after = strokes.chords[strokes[stroke].chord].last;
    return after < strokes.size() && lengthOf(strokes[after]) >= 0.9 * before &&
           before < dotted * lengthOf(strokes[stroke]);
}

} // namespace

Breath breathBefore(const Strokes& strokes, std::size_t stroke)
{
    // In seconds.
    constexpr double shortestRest = 0.24;
    constexpr double timeToMove = 0.55;
    // As ratios of lengths.
    constexpr double timesTheNext = 1.9;
    constexpr double leastLegato = 0.55;

    if (stroke == 0 || stroke == strokes.size() || strokes[stroke].onset - strokes[stroke - 1].offset >= shortestRest)
        return Breath::Rest;
    const Stroke& last = strokes[stroke - 1];
    const Stroke& next = strokes[stroke];
    if (last.chord == next.chord)
        return Breath::None;
    const double pace = next.onset - last.onset;
    const bool slurred = last.marks.has(NoteMark::Slurred);
    if (!slurred && last.marks.has(NoteMark::SlurEnd))
        return Breath::SlurEnd;
    if (!slurred && pace > timeToMove && pace >= timesTheNext * lengthOf(next) && !lilts(strokes, stroke))
        return Breath::LongNote;
    const bool isShort = lengthOf(last) < leastLegato * pace;
    return isShort || (!slurred && last.marks.has(NoteMark::Staccato)) ? Breath::Detached : Breath::None;
}

float bondTo(const Strokes& strokes, std::size_t stroke)
{
    constexpr double walkingPace = 0.76;
    const double pace = strokes[stroke].onset - strokes[stroke - 1].onset;
    const float byPace = pace < quickPace ? 1.25F : pace < flowingPace ? 1 : pace < walkingPace ? 0.7F : 0.4F;
    switch (breathBefore(strokes, stroke)) {
    case Breath::None:
        return byPace;
    case Breath::LongNote:
        return byPace * 0.3F;
    default:
        return byPace * (pace < flowingPace ? 0.5F : 0.15F);
    }
}

bool opensPhraseCalmly(const Strokes& strokes, std::size_t stroke)
{
    const Breath breath = breathBefore(strokes, stroke);
    return breath == Breath::Rest || (breath == Breath::LongNote && lengthOf(strokes[stroke]) >= quickPace);
}

bool isCutOff(const Strokes& strokes, std::size_t stroke)
{
    const Breath breath = breathBefore(strokes, stroke);
    if (breath == Breath::Rest)
        return true;
    const int widest = breath == Breath::None ? interval::octave : interval::sixth;
    return strokes.isAlone(stroke) && strokes.isAlone(stroke - 1) &&
           std::abs(strokes[stroke].key - strokes[stroke - 1].key) > widest;
}

} // namespace pollex
