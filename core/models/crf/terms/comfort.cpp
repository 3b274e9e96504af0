#include "core/models/crf/terms/comfort.h"

#include "core/models/crf/terms/breaths.h"
#include "core/models/crf/terms/figures.h"
#include "core/models/crf/terms/holding.h"
#include "core/music/intervals.h"
#include "core/music/keyboard.h"

#include <algorithm>
#include <cmath>

namespace pollex {
namespace {

/// What is left of a cost where a chord or a held key narrows the choice.
constexpr float withFewerFingers = 0.7F;

template <typename Share>
void chargePairs(FingerPairs& scores, float weight, Share shareOf)
{
    if (weight == 0)
        return;
    for (const Finger from : allFingers)
        for (const Finger to : allFingers)
            scores[indexOf(from) * fingerCount + indexOf(to)] -= weight * float(shareOf(from, to));
}

template <auto ShareOf>
void chargeStep(FingerPairs& scores, float weight, Step step)
{
    static const ShareTable shares(ShareOf);
    shares.charge(scores, weight, step);
}

void chargeFingers(StepScores& scores, float weight, const PerFinger<float>& shares)
{
    chargePairs(scores.near, weight, [&](Finger /*from*/, Finger to) { return shares[indexOf(to)]; });
}

void chargeOrnament(const Stroke& stroke, Hand hand, float weight, StepScores& scores)
{
    // By the main note's finger, where the other note lies toward the little finger, or toward the thumb.
    constexpr PerFinger<float> outward{1, 0, 0.5F, 3, 30};
    constexpr PerFinger<float> inward{30, 0.5F, 0, 1, 4};
    using enum NoteMark;
    if (stroke.marks.hasAny({Trill, UpperMordent, Turn}))
        chargeFingers(scores, weight, hand == Hand::Right ? outward : inward);
    if (stroke.marks.hasAny({LowerMordent, Turn}))
        chargeFingers(scores, weight, hand == Hand::Right ? inward : outward);
}

/// A finger pays for what it must stretch to the chord's outer keys, even if the thumb and the little finger take
/// those. Of what a medium hand would stretch too, only a part counts, and only on the outer keys themselves.
void chargeGrip(const Strokes& strokes, std::size_t n, HandSize size, float weight, StepScores& scores)
{
    const IndexRange chord = strokes.chords[strokes[n].chord];
    const int below = strokes[n].key - strokes[chord.first].key;
    const int above = strokes[chord.last - 1].key - strokes[n].key;
    const double excused = below == 0 || above == 0 ? 0.7 : 1;
    if (size.semitones() >= HandSize::medium().semitones() && (excused == 1 || below + above <= interval::fifth))
        return;
    const auto excess = [&](Finger inner, Finger outer, int width) {
        return width == 0 || inner == outer ? 0
                                            : std::max(size.stretch(inner, outer, width) -
                                                           excused * HandSize::medium().stretch(inner, outer, width),
                                                       0.0);
    };
    PerFinger<float> shares{};
    for (const Finger finger : allFingers)
        shares[indexOf(finger)] =
            static_cast<float>(excess(Finger::Thumb, finger, below) + excess(finger, Finger::Little, above));
    chargeFingers(scores, weight, shares);
}

/// Stroke `n` and the one before it are in one chord, and no finger is busy.
void chargeNeighboursInChord(const Strokes& strokes, std::size_t n, const Preferences& preferences, StepScores& scores)
{
    const Step step(strokes[n - 1], strokes[n]);
    chargeStep<shareOfCramp>(scores.near, preferences.cramp, step);
    chargeStep<shareOfEase>(scores.near, 2 * preferences.ease, step);
    if (strokes.chords[strokes[n].chord].size() == 2)
        chargeStep<shareOfDoubleNote>(scores.near, preferences.grip, step);
}

} // namespace

Comfort::Comfort(const Strokes& strokes, Hand hand, HandSize size)
    : m_strokes(strokes), m_hand(hand), m_size(size), m_sizeCosts(size),
      m_spans([size](Step step, Finger from, Finger to) { return shareOfSpan(step.rise, from, to, size); }),
      m_holdEnds(findHoldEnds(strokes, size)), m_overHeldKey(strokes.size())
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
    chargeOrnament(m_strokes[n], m_hand, preferences.ornament, scores);
    chargeBesideChord(preferences, n, scores);
    if (!m_strokes.isAlone(n)) {
        chargeGrip(m_strokes, n, m_size, preferences.grip, scores);
        chargeDoubleNotes(preferences, n, scores);
        if (n > 0 && m_strokes[n - 1].chord == m_strokes[n].chord && !m_overHeldKey[n])
            chargeNeighboursInChord(m_strokes, n, preferences, scores);
        return;
    }
    if (m_hand == Hand::Left && isLoneBass(m_strokes, n))
        chargeFingers(scores, preferences.loneBass, {1, 1, 0.8F, 0.2F, 0});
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
    if ((before.size() == 1) == (chord.size() == 1))
        return;
    const float bond = bondTo(m_strokes, chord.first) * withFewerFingers;
    const bool flows = stroke.onset - m_strokes[before.last - 1].onset < flowingPace;
    const bool isBrokenChord = flows && before.size() + chord.size() == 3;
    for (std::size_t earlier = std::max(before.first, n - std::min<std::size_t>(n, 2)); earlier < before.last;
         ++earlier) {
        const Step step(m_strokes[earlier], stroke);
        if (step.width() > interval::octave || n < m_holdEnds[earlier])
            continue;
        FingerPairs& pairs = earlier + 1 == n ? scores.near : scores.far;
        const bool slursOn = chord.size() == 1 && m_strokes[earlier].marks.has(NoteMark::Slurred);
        if ((isBrokenChord || slursOn) && step.width() <= interval::sixth)
            chargeStep<shareOfHop>(pairs, bond * preferences.hop, step);
        chargeStep<shareOfCrossing>(pairs, bond * preferences.crossing, step);
        if (step.width() <= interval::third) {
            chargeStep<shareOfPassing>(pairs, bond * preferences.passing, step);
            chargeStep<shareOfThumbOnBlack>(pairs, bond * preferences.thumbOnBlack, step);
        }
    }
    // The far end of a full chord is too many strokes on to be asked, but it mostly has the little finger.
    if (n == chord.first && chord.size() > 2 && m_strokes[n - 1].marks.has(NoteMark::Grace) &&
        m_strokes[n - 1].key != m_strokes[chord.last - 1].key)
        chargePairs(scores.near, preferences.hop, [](Finger from, Finger /*to*/) { return from == Finger::Little; });
}

/// Two voices that move by step, less than an octave apart. The one on the thumb's side crosses only with the thumb,
/// and the other keeps up a slur or a quick line.
void Comfort::chargeDoubleNotes(const Preferences& preferences, std::size_t n, StepScores& scores) const
{
    const std::uint32_t place = m_strokes[n].chord;
    const IndexRange chord = m_strokes.chords[place];
    if (place == 0 || chord.size() != 2 || m_strokes.chords[place - 1].size() != 2 || m_overHeldKey[chord.first])
        return;
    const Stroke& before = m_strokes[n - 2];
    const Step step(before, m_strokes[n]);
    const auto isWide = [&](std::size_t low) { return m_strokes[low + 1].key - m_strokes[low].key > interval::sixth; };
    if (step.width() > interval::second || (isWide(chord.first - 2) && isWide(chord.first)))
        return;
    const float bond = bondTo(m_strokes, chord.first);
    const bool isInRun = m_strokes[n].onset - before.onset < quickPace && bond == 1;
    if (n == chord.first)
        chargePairs(scores.far, bond * preferences.crossing,
                    [&](Finger from, Finger to) { return step.crossesWithoutThumb(from, to); });
    else if (before.marks.has(NoteMark::Grace) || isInRun)
        chargeStep<shareOfHop>(scores.far, preferences.hop, step);
    else if (before.marks.has(NoteMark::Slurred))
        chargeStep<shareOfHop>(scores.far, bond * preferences.slur / 2, step);
}

void Comfort::chargeRepeatedKey(const Preferences& preferences, std::size_t n, StepScores& scores) const
{
    // A change is pointless before the key's last stroke, or where a phrase could have started with that finger. A
    // slow tune has time to move otherwise.
    constexpr float pointless = 6;
    constexpr float inSlowTune = 1.7F;
    const Stroke& before = m_strokes[n - 1];
    const double pace = m_strokes[n].onset - before.onset;
    const bool comesAgain = n + 1 < m_strokes.size() && m_strokes[n + 1].key == before.key;
    const bool afterRest = before.offset - before.onset <= pace / 4;
    float share = pace >= flowingPace ? inSlowTune : 1;
    if (comesAgain)
        share = pointless;
    else if (afterRest)
        share = 0;
    else if (opensPhraseCalmly(m_strokes, n - 1))
        share = pointless / 2;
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
    if (step.width() <= interval::octave)
        m_spans.charge(pairs, lastingBond * preferences.span, step);
    if (isCutOff(m_strokes, n))
        return;

    // A small hand pays so much for its stretches that it would flee into these, unless they cost more too.
    const float smallness = std::max(1.0F, float(HandSize::medium().semitones()) / float(m_size.semitones()));
    if (!opensPhraseCalmly(m_strokes, n))
        chargeStep<shareOfHop>(pairs, bond * smallness * preferences.hop, step);
    const float crossingBond = step.width() > interval::fifth ? lastingBond : bond;
    chargeStep<shareOfCrossing>(pairs, crossingBond * smallness * preferences.crossing, step);
    chargeStep<shareOfPassing>(pairs, bond * preferences.passing, step);
    chargeStep<shareOfEase>(pairs, lastingBond * preferences.ease, step);
    if (const bool isThirdInLine = !isCutOff(m_strokes, n - 1) && m_strokes.isAlone(n - 2); isThirdInLine)
        if (const Step twoSteps(m_strokes[n - 2], m_strokes[n]); twoSteps.width() <= interval::octave)
            chargeStep<shareOfEase>(scores.far, lastingBond * preferences.ease / 2, twoSteps);
    if (needsNoCrossing(m_strokes, n))
        chargeStep<shareOfDetour>(pairs, lastingBond * preferences.detour, step);
    if (step.fromBlack != step.toBlack)
        chargeStep<shareOfThumbOnBlack>(pairs, bond * smallness * smallness * preferences.thumbOnBlack, step);
    if (step.width() <= interval::third)
        chargeStep<shareOfCramp>(pairs, bond * preferences.cramp, step);
    if (isTurnWithFingerToSpare(m_strokes, n))
        chargePairs(pairs, bond * preferences.weakTurn,
                    [](Finger from, Finger to) { return from == Finger::Ring && to == Finger::Little; });
}

} // namespace pollex
