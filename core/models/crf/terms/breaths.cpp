#include "core/models/crf/terms/breaths.h"

#include "core/music/intervals.h"

#include <cstdlib>

namespace pollex {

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
    if (!slurred && pace > timeToMove && pace >= timesTheNext * (next.offset - next.onset))
        return Breath::LongNote;
    const bool isShort = last.offset - last.onset < leastLegato * pace;
    return isShort || (!slurred && last.marks.has(NoteMark::Staccato)) ? Breath::Detached : Breath::None;
}

float bondTo(const Strokes& strokes, std::size_t stroke)
{
    constexpr double walkingPace = 0.76;
    const double pace = strokes[stroke].onset - strokes[stroke - 1].onset;
    const float byPace = pace < flowingPace ? 1 : pace < walkingPace ? 0.7F : 0.4F;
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
    const bool isQuick = strokes[stroke].offset - strokes[stroke].onset < quickPace;
    return breath == Breath::Rest || (breath == Breath::LongNote && !isQuick);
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
