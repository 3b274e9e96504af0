#include "core/models/crf/terms/comfort.h"

#include "core/models/crf/terms/breaths.h"
#include "core/models/crf/terms/charging.h"
#include "core/models/crf/terms/figures.h"
#include "core/models/crf/terms/grips.h"
#include "core/models/crf/terms/holding.h"
#include "core/music/intervals.h"
#include "core/music/keyboard.h"

#include <algorithm>
#include <cmath>

namespace pollex {
namespace {

/// What is left of a cost where a chord or a held key narrows the choice.
constexpr float withFewerFingers = 0.7F;
/// There a pianist sooner hops than twists the hand, so these factors come on top.
constexpr float hopWithFewerFingers = 0.7F;
constexpr float crossingAtChord = 1.3F;

void chargeOrnament(const Strokes& strokes, std::size_t n, Hand hand, float weight, StepScores& scores)
{
    // By the main note's finger, where the other note lies toward the little finger, or toward the thumb.
    constexpr PerFinger<float> outward{2, 0, 0.5F, 3, 30};
    constexpr PerFinger<float> inward{30, 0.5F, 0, 1, 4};
    using enum NoteMark;
    if (strokes[n].marks.hasAny({Trill, UpperMordent, Turn}))
        chargeFingers(scores, weight, hand == Hand::Right ? outward : inward);
    if (strokes[n].marks.hasAny({LowerMordent, Turn}))
        chargeFingers(scores, weight, hand == Hand::Right ? inward : outward);
    if (isInTrill(strokes, n)) {
        constexpr PerFinger<float> byInnerFinger{0, 0, 0.2F, 0.6F, 0.6F};
        chargePairs(scores.near, weight,
                    [&](Finger from, Finger to) { return byInnerFinger[indexOf(std::min(from, to))]; });
        chargePairs(scores.far, 2 * weight, std::not_equal_to());
    }
}

/// The further the hand must go anyway, the less the fingers matter.
float nearnessOfLeap(Step step)
{
    constexpr float pastOctave = 0.7F;
    const float ratio = float(interval::octave) / float(step.width());
    return ratio < 1 ? pastOctave * ratio * ratio : 1;
}

/// From the single note before `n`. An end of the leap where the line goes no further belongs to the hand's edge.
void chargeLeap(const Strokes& strokes, std::size_t n, float weight, FingerPairs& pairs)
{
    constexpr float offEdge = 0.4F;
    const Step step(strokes[n - 1], strokes[n]);
    weight *= nearnessOfLeap(step);
    chargeStep<shareOfLeap>(pairs, weight, step);

    const auto sharesAtEnd = [&](std::size_t beyond, bool isOuter) {
        const bool goesOn = breathBefore(strokes, beyond) != Breath::Rest &&
                            (strokes[beyond].key - strokes[beyond - 1].key) * step.rise > 0;
        const float share = goesOn ? 0 : offEdge;
        return isOuter ? PerFinger<float>{share, share, share, 0, 0} : PerFinger<float>{0, share, share, share, share};
    };
    const PerFinger<float> atStart = sharesAtEnd(n - 1, step.rise < 0);
    const PerFinger<float> atEnd = sharesAtEnd(n + 1, step.rise > 0);
    chargePairs(pairs, weight, [&](Finger from, Finger to) { return atStart[indexOf(from)] + atEnd[indexOf(to)]; });
}

/// From a single note to the far end of a full chord. That is too many strokes on to be asked, but it mostly has the
/// little finger. From beyond that end, no other finger does better.
void chargeWayIntoChord(const Strokes& strokes, IndexRange chord, const Preferences& preferences, StepScores& scores)
{
    const Stroke& single = strokes[chord.first - 1];
    const Step step(single, strokes[chord.last - 1]);
    if (step.rise <= 0)
        return;
    const bool isNear = step.width() <= interval::third;
    const bool runsIn = isNear && strokes[chord.first].onset - single.onset < quickPace;
    const auto leavesLittleFinger = [](Finger from, Finger /*to*/) { return from == Finger::Little; };
    if (runsIn || single.marks.has(NoteMark::Grace))
        chargePairs(scores.near, preferences.hop, leavesLittleFinger);
    else if (isNear && single.marks.has(NoteMark::Slurred))
        chargePairs(scores.near, preferences.slur, leavesLittleFinger);
}

} // namespace

Comfort::Comfort(const Strokes& strokes, Hand hand, HandSize size)
    : m_strokes(strokes), m_hand(hand), m_size(size), m_sizeCosts(size),
      m_spans([size](Step step, Finger from, Finger to) { return shareOfSpan(step.rise, from, to, size); }),
      m_holdEnds(findHoldEnds(strokes)), m_overHeldKey(strokes.size())
{
    std::size_t end = 0;
    for (std::size_t n = 2; n < strokes.size(); ++n) {
        if (m_holdEnds[n - 2] > strokes.chords[strokes[n - 2].chord].last)
            end = std::max<std::size_t>(end, m_holdEnds[n - 2]);
        m_overHeldKey[n] = n < end;
    }
}

void Comfort::charge(const Preferences& preferences, std::size_t n, StepScores& scores) const
{
    m_sizeCosts.charge(m_strokes, n, preferences.handSize, scores);
    chargeOrnament(m_strokes, n, m_hand, preferences.ornament, scores);
    chargeBesideChord(preferences, n, scores);
    chargeOneGrip(m_strokes, n, m_size, preferences.oneGrip, scores);
    if (!m_strokes.isAlone(n)) {
        chargeGrip(m_strokes, n, m_size, preferences.grip, scores);
        chargeDoubleNotes(preferences, n, scores);
        if (n > 0 && m_strokes[n - 1].chord == m_strokes[n].chord && !m_overHeldKey[n])
            chargeNeighboursInChord(m_strokes, n, preferences, scores);
        return;
    }
    if (m_hand == Hand::Left)
        chargeFingers(scores, preferences.loneBass, sharesOnBass(m_strokes, n));
    if (n == 0 || !m_strokes.isAlone(n - 1))
        return;
    if (m_strokes[n - 1].key == m_strokes[n].key)
        chargeRepeatedKey(preferences, n, scores);
    else
        chargeLine(preferences, n, scores);
}

/// A single note and the chord before or after it.
void Comfort::chargeBesideChord(const Preferences& preferences, std::size_t n, StepScores& scores) const
{
    const Stroke& stroke = m_strokes[n];
    if (stroke.chord == 0)
        return;
    const IndexRange chord = m_strokes.chords[stroke.chord];
    const IndexRange before = m_strokes.chords[stroke.chord - 1];
    const bool leavesChord = chord.size() == 1;
    if (leavesChord == (before.size() == 1))
        return;
    const float bond = bondTo(m_strokes, chord.first) * withFewerFingers;
    const bool flows = stroke.onset - m_strokes[before.last - 1].onset < flowingPace;
    const bool isBrokenChord = flows && before.size() + chord.size() == 3;
    const bool liesUnderChord = stroke.key > m_strokes[before.first].key && stroke.key < m_strokes[before.last - 1].key;
    for (std::size_t earlier = std::max(before.first, n - std::min<std::size_t>(n, 2)); earlier < before.last;
         ++earlier) {
        if (n < m_holdEnds[earlier])
            continue;
        const Step step(m_strokes[earlier], stroke);
        FingerPairs& pairs = earlier + 1 == n ? scores.near : scores.far;
        if (step.width() > interval::sixth) {
            chargeStep<shareOfLeap>(pairs, bond * nearnessOfLeap(step) * preferences.leap / 2, step);
            continue;
        }
        const bool slursOn = leavesChord && m_strokes[earlier].marks.has(NoteMark::Slurred);
        if (slursOn)
            chargeStep<shareOfHop>(pairs, preferences.slur, step);
        if (liesUnderChord)
            chargeStep<shareOfDetour>(pairs, 2 * bond * preferences.detour, step);
        if (isBrokenChord || slursOn || (leavesChord && step.width() <= interval::third))
            chargeStep<shareOfHop>(pairs, bond * hopWithFewerFingers * preferences.hop, step);

        // A note beyond the thumb's end of the chord is joined to that end alone, and the other fingers follow.
        const bool follows = leavesChord ? earlier > before.first && stroke.key < m_strokes[before.first].key
                                         : n > chord.first && m_strokes[earlier].key < m_strokes[chord.first].key;
        if (follows)
            continue;
        m_spans.charge(pairs, bond * preferences.span, step);
        chargeStep<shareOfCrossing>(pairs, bond * crossingAtChord * preferences.crossing, step);
        if (step.width() <= interval::third) {
            chargeStep<shareOfPassing>(pairs, bond * preferences.passing, step);
            chargeStep<shareOfThumbOnBlack>(pairs, bond * preferences.thumbOnBlack, step);
        }
    }
    if (n == chord.first && chord.size() > 2)
        chargeWayIntoChord(m_strokes, chord, preferences, scores);
}

/// Two voices that move by a step or a third, less than an octave apart. The one on the thumb's side crosses only with
/// the thumb. The other keeps up a slur or a quick line, and its 3, 4 and 5 may cross while both voices move.
void Comfort::chargeDoubleNotes(const Preferences& preferences, std::size_t n, StepScores& scores) const
{
    const std::uint32_t place = m_strokes[n].chord;
    const IndexRange chord = m_strokes.chords[place];
    if (place == 0 || chord.size() != 2 || m_strokes.chords[place - 1].size() != 2 || m_overHeldKey[chord.first])
        return;
    const Stroke& before = m_strokes[n - 2];
    const Step step(before, m_strokes[n]);
    const auto isWide = [&](std::size_t low) { return m_strokes[low + 1].key - m_strokes[low].key > interval::sixth; };
    if (step.width() > interval::third || (isWide(chord.first - 2) && isWide(chord.first)))
        return;
    const float bond = bondTo(m_strokes, chord.first);
    const bool isOuter = n > chord.first;
    const bool mayCross = isOuter && m_strokes[n - 1].key != m_strokes[n - 3].key;
    chargePairs(scores.far, bond * preferences.crossing, [&](Finger from, Finger to) {
        return step.crossesWithoutThumb(from, to) && !(mayCross && std::min(from, to) >= Finger::Middle);
    });
    if (!isOuter || step.width() > interval::second)
        return;
    const bool isInRun = m_strokes[n].onset - before.onset < quickPace && bond >= 1;
    if (before.marks.has(NoteMark::Grace) || isInRun)
        chargeStep<shareOfHop>(scores.far, preferences.hop, step);
    else if (before.marks.has(NoteMark::Slurred))
        chargeStep<shareOfHop>(scores.far, bond * preferences.slur / 2, step);
}

void Comfort::chargeRepeatedKey(const Preferences& preferences, std::size_t n, StepScores& scores) const
{
    // A change is pointless before the key's last stroke, or where a phrase could have started with that finger. A
    // slow tune has time to move otherwise.
    constexpr float pointless = 7;
    constexpr float inSlowTune = 1.7F;
    constexpr float inFlowingTune = 0.5F;
    const Stroke& before = m_strokes[n - 1];
    const double pace = m_strokes[n].onset - before.onset;
    const bool comesAgain = n + 1 < m_strokes.size() && m_strokes[n + 1].key == before.key;
    if (const bool afterRest = before.offset - before.onset <= pace / 4; afterRest && !comesAgain)
        return;
    const float share = comesAgain || opensPhraseCalmly(m_strokes, n - 1) ? pointless
                        : pace >= flowingPace                             ? inSlowTune
                                                                          : inFlowingTune;
    chargePairs(scores.near, preferences.repeatedKey * share, [&](Finger from, Finger to) {
        // In quick repeats the fingers take turns, toward the thumb.
        return pace >= quickPace ? from != to : comesAgain && from != Finger::Thumb && to > from;
    });
}

void Comfort::chargeLine(const Preferences& preferences, std::size_t n, StepScores& scores) const
{
    const Stroke& before = m_strokes[n - 1];
    const Step step(before, m_strokes[n]);
    FingerPairs& pairs = scores.near;
    if (before.marks.has(NoteMark::Slurred))
        chargeStep<shareOfSlur>(pairs, preferences.slur, step);
    const float secondVoice = m_overHeldKey[n] ? withFewerFingers : 1;
    const float bond = bondTo(m_strokes, n) * secondVoice;
    // What is too wide or needless stays so with time to spare.
    const float lastingBond = std::sqrt(bondTo(m_strokes, n)) * secondVoice;
    if (step.width() > interval::sixth) {
        chargeLeap(m_strokes, n, (step.width() <= interval::octave ? lastingBond : bond) * preferences.leap, pairs);
        return;
    }
    m_spans.charge(pairs, lastingBond * preferences.span, step);
    if (isCutOff(m_strokes, n))
        return;

    // A small hand pays so much for its stretches that it would flee into these, unless they cost more too.
    const float smallness = std::max(1.0F, float(HandSize::medium().semitones()) / float(m_size.semitones()));
    if (!opensPhraseCalmly(m_strokes, n)) {
        const Breath breath = breathBefore(m_strokes, n);
        const bool liftsAnyway = breath != Breath::None && step.width() > interval::third;
        const float hopBond = (breath == Breath::LongNote ? lastingBond
                               : liftsAnyway              ? bond / 2
                                                          : bond) *
                              (m_overHeldKey[n] ? hopWithFewerFingers : 1);
        chargeStep<shareOfHop>(pairs, hopBond * smallness * preferences.hop, step);
    }
    const float crossingBond = step.width() > interval::fifth ? lastingBond : bond;
    chargeStep<shareOfCrossing>(pairs, crossingBond * smallness * preferences.crossing, step);
    chargeStep<shareOfPassing>(pairs, bond * preferences.passing, step);
    chargeStep<shareOfEase>(pairs, lastingBond * preferences.ease, step);
    if (const bool isThirdInLine = !isCutOff(m_strokes, n - 1) && m_strokes.isAlone(n - 2); isThirdInLine)
        if (const Step twoSteps(m_strokes[n - 2], m_strokes[n]); twoSteps.width() <= interval::octave)
            chargeStep<shareOfEase>(scores.far, lastingBond * preferences.ease / 2, twoSteps);
    if (isInRocking(m_strokes, n))
        chargePairs(scores.far, 4 * preferences.repeatedKey, std::not_equal_to());
    if (needsNoCrossing(m_strokes, n))
        chargeStep<shareOfDetour>(pairs, lastingBond * preferences.detour, step);
    if (step.fromBlack || step.toBlack)
        chargeStep<shareOfThumbOnBlack>(pairs, bond * smallness * smallness * preferences.thumbOnBlack, step);
    if (step.width() <= interval::third)
        chargeStep<shareOfCramp>(pairs, bond * preferences.cramp, step);
    if (isTurnWithFingerToSpare(m_strokes, n))
        chargePairs(pairs, bond * preferences.weakTurn,
                    [](Finger from, Finger to) { return from == Finger::Ring && to == Finger::Little; });
}

} // namespace pollex
