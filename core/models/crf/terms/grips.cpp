#include "core/models/crf/terms/grips.h"

#include "core/models/crf/terms/breaths.h"
#include "core/models/crf/terms/charging.h"
#include "core/music/intervals.h"

#include <algorithm>

namespace pollex {
namespace {

/// Stroke `n` is in one of two chords that follow each other.
void chargeBrokenChord(const Strokes& strokes, std::size_t n, IndexRange earlier, IndexRange later, HandSize size,
                       float weight, StepScores& scores)
{
    const std::size_t keys = earlier.size() + later.size();
    if (keys < 3 || keys > fingerCount || strokes[later.first].onset - strokes[earlier.first].onset >= flowingPace)
        return;
    const bool rises = strokes[later.first].key > strokes[earlier.first].key;
    const IndexRange low = rises ? earlier : later;
    const IndexRange high = rises ? later : earlier;
    const int gap = strokes[high.first].key - strokes[low.last - 1].key;
    const int below = strokes[n].key - strokes[low.first].key;
    const int above = strokes[high.last - 1].key - strokes[n].key;
    if (gap <= 0 || below + above > std::min(size.semitones(), interval::octave))
        return;

    const std::size_t rank = low.contains(n) ? n - low.first : low.size() + n - high.first;
    PerFinger<float> shares{};
    for (const Finger finger : allFingers)
        shares[indexOf(finger)] =
            float(indexOf(finger) < rank || indexOf(finger) > fingerCount - keys + rank ||
                  below > size.reach(Finger::Thumb, finger) || above > size.reach(finger, Finger::Little));
    const float byGap = gap <= interval::second ? 0.5F : 1; // A step may well be a line that goes on.
    chargeFingers(scores, weight * bondTo(strokes, later.first) * byGap, shares);
}

} // namespace

void chargeGrip(const Strokes& strokes, std::size_t n, HandSize size, float weight, StepScores& scores)
{
    constexpr float seventhOnMiddle = 0.5F;
    constexpr float ninthOnRing = 0.3F;
    constexpr float indexAtFarEnd = 0.3F;
    constexpr float idleThumb = 0.25F;
    const IndexRange chord = strokes.chords[strokes[n].chord];
    const int below = strokes[n].key - strokes[chord.first].key;
    const int above = strokes[chord.last - 1].key - strokes[n].key;
    const double excused = below == 0 || above == 0 ? 0.7 : 1;
    if (above > 0 && above <= interval::third && below > interval::fifth)
        chargeFingers(scores, weight, {0, indexAtFarEnd, 0, 0, 0});
    if (size.semitones() >= HandSize::medium().semitones() && (excused == 1 || below + above <= interval::fifth))
        return;
    const auto excess = [&](Finger inner, Finger outer, int width) {
        return width == 0 || inner == outer ? 0
                                            : std::max(size.stretch(inner, outer, width) -
                                                           excused * HandSize::medium().stretch(inner, outer, width),
                                                       0.0);
    };
    PerFinger<float> shares{};
    if (below == 0 && chord.size() > 2)
        std::ranges::fill(std::span(shares).subspan(1), idleThumb);
    for (const Finger finger : allFingers)
        shares[indexOf(finger)] +=
            static_cast<float>(excess(Finger::Thumb, finger, below) + excess(finger, Finger::Little, above));
    if (above == 0 && below > interval::sixth && chord.size() > 2)
        shares[indexOf(Finger::Middle)] += seventhOnMiddle;
    if (above == 0 && below > interval::octave)
        shares[indexOf(Finger::Ring)] += ninthOnRing;
    chargeFingers(scores, weight, shares);
}

void chargeNeighboursInChord(const Strokes& strokes, std::size_t n, const Preferences& preferences, StepScores& scores)
{
    const Step step(strokes[n - 1], strokes[n]);
    chargeStep<shareOfCramp>(scores.near, preferences.cramp, step);
    chargeStep<shareOfEase>(scores.near, 2 * preferences.ease, step);
    // The thumb takes two keys well only if they are level, and needs to only in a wide chord.
    const IndexRange chord = strokes.chords[strokes[n].chord];
    if (step.fromBlack != step.toBlack || strokes[chord.last - 1].key - strokes[chord.first].key <= interval::sixth)
        chargeStep<shareOfHop>(scores.near, preferences.grip, step);
    if (chord.size() == 2)
        chargeStep<shareOfDoubleNote>(scores.near, preferences.grip, step);
}

void chargeOneGrip(const Strokes& strokes, std::size_t n, HandSize size, float weight, StepScores& scores)
{
    const std::size_t place = strokes[n].chord;
    if (place > 0)
        chargeBrokenChord(strokes, n, strokes.chords[place - 1], strokes.chords[place], size, weight, scores);
    if (place + 1 < strokes.chords.size())
        chargeBrokenChord(strokes, n, strokes.chords[place], strokes.chords[place + 1], size, weight, scores);
}

} // namespace pollex
