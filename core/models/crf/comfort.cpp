// Each cost is a share of its term's weight. Fingers are indices here, from 0 for the thumb to 4.
#include "core/models/crf/comfort.h"

#include "core/music/intervals.h"
#include "core/music/keyboard.h"

#include "core/models/crf/positions.h"
#include <algorithm>
#include <cmath>

namespace pollex {
namespace {

constexpr int thumb = 0;
constexpr int little = 4;

// In seconds from note to note.
constexpr double flowing = 0.36;
constexpr double walking = 0.76;

/// Two single notes in a row.
struct Step {
    int rise = 0;
    bool fromBlack = false;
    bool toBlack = false;

    [[nodiscard]] int width() const { return std::abs(rise); }
    [[nodiscard]] bool crosses(int from, int to) const { return rise * (to - from) < 0; }
};

template <typename Share>
void chargePairs(StepScores& scores, float weight, Share shareOf)
{
    if (weight == 0)
        return;
    for (int from = thumb; from <= little; ++from)
        for (int to = thumb; to <= little; ++to)
            scores.near[std::size_t(from) * fingerCount + std::size_t(to)] -= weight * shareOf(from, to);
}

void chargeFingers(StepScores& scores, float weight, const PerFinger<float>& shares)
{
    chargePairs(scores, weight, [&](int /*from*/, int to) { return shares[std::size_t(to)]; });
}

float shareOfHop(Step step)
{
    const bool slidesOffBlack = step.fromBlack && !step.toBlack && step.width() <= interval::second;
    return slidesOffBlack ? 0.3F : step.width() > interval::sixth ? 0.5F : 1;
}

/// Only the thumb passes under, and neither under the little finger nor far.
float shareOfCrossing(Step step, int from, int to)
{
    if (!step.crosses(from, to))
        return 0;
    const bool withThumb = std::min(from, to) == thumb;
    const bool withLittle = std::max(from, to) == little;
    if (step.width() > interval::sixth) // The hand leaps.
        return withThumb ? 0.5F : 1;
    if (withThumb)
        return withLittle || step.width() > interval::fifth ? 1 : step.width() == interval::fifth ? 0.5F : 0;
    return 1;
}

/// Any crossing is one more thing to learn, and more so the wider it is.
float shareOfPassing(Step step, int from, int to)
{
    if (!step.crosses(from, to))
        return 0;
    const float byFinger = std::max(from, to) >= little - 1 && step.width() > interval::second ? 1.5F : 1;
    return byFinger * std::max(1.0F, float(step.width()) / interval::second);
}

/// Two or more fingers have no key of their own between these.
float shareOfCramp(Step step, int from, int to)
{
    const int spare = std::abs(to - from) - whiteKeysIn(step.width());
    return step.crosses(from, to) || spare < 2 ? 0 : std::abs(to - from) == little ? 1 : 0.4F;
}

bool passesThumbOnBlack(Step step, int from, int to)
{
    return step.crosses(from, to) && step.fromBlack != step.toBlack && (step.fromBlack ? from : to) == thumb;
}

void chargeOrnament(const Stroke& stroke, Hand hand, float weight, StepScores& scores)
{
    // By the main note's finger, where the other note lies toward the little finger, or toward the thumb.
    constexpr PerFinger<float> outward{0.5F, 0, 0.5F, 3, 30};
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

} // namespace

Comfort::Comfort(const Strokes& strokes, Hand hand, HandSize size)
    : m_strokes(strokes), m_hand(hand), m_size(size), m_sizeCosts(size), m_overHeldKey(strokes.size())
{
    for (std::size_t pair = 0; pair < m_reach.size(); ++pair) {
        const Finger from = allFingers[pair / fingerCount];
        const Finger to = allFingers[pair % fingerCount];
        const bool weakest = std::min(from, to) == Finger::Ring; // They span a fourth, but not at any pace.
        m_reach[pair] = size.reach(from, to) - (weakest ? 1 : 0);
    }
    double release = 0;
    for (std::size_t n = 2; n < strokes.size(); ++n) {
        release = std::max(release, strokes[n - 2].offset);
        m_overHeldKey[n] = release > strokes[n].onset + holdTolerance;
    }
}

void Comfort::charge(const Preferences& preferences, std::size_t n, StepScores& scores) const
{
    m_sizeCosts.charge(m_strokes, n, preferences.handSize, scores);
    chargeOrnament(m_strokes[n], m_hand, preferences.ornament, scores);
    chargeHopsBesideChord(preferences, n, scores);
    if (!m_strokes.isAlone(n)) {
        chargeGrip(m_strokes, n, m_size, preferences.grip, scores);
        return;
    }
    if (isLoneBass(n))
        chargeFingers(scores, preferences.loneBass, {1, 1, 0.8F, 0.2F, 0});
    if (n > 0 && m_strokes.isAlone(n - 1))
        chargeLine(preferences, n, scores);
    else if (n > 0)
        chargeWayOutOfChord(preferences, n, scores);
}

/// In a broken chord, a single note and the double note next to it have different fingers.
void Comfort::chargeHopsBesideChord(const Preferences& preferences, std::size_t n, StepScores& scores) const
{
    const Stroke& stroke = m_strokes[n];
    if (stroke.chord == 0)
        return;
    const IndexRange before = m_strokes.chords[stroke.chord - 1];
    if (before.size() + m_strokes.chords[stroke.chord].size() != 3 || m_overHeldKey[before.last])
        return;
    for (std::size_t earlier = before.first; earlier < before.last; ++earlier) {
        const Stroke& from = m_strokes[earlier];
        const Step step{stroke.key - from.key, isBlack(from.key), isBlack(stroke.key)};
        if (step.rise == 0 || step.width() > interval::sixth || stroke.onset - from.onset >= flowing)
            continue;
        const float cost = preferences.hop * shareOfHop(step) * bondTo(before.last) / 2;
        for (std::size_t finger = 0; finger < fingerCount; ++finger)
            (earlier + 1 == n ? scores.near : scores.far)[finger * fingerCount + finger] -= cost;
    }
}

/// The outer voice goes on alone, by a step or a skip.
void Comfort::chargeWayOutOfChord(const Preferences& preferences, std::size_t n, StepScores& scores) const
{
    const Step step{m_strokes[n].key - m_strokes[n - 1].key};
    if (step.width() > interval::third || m_strokes.overlap(n - 1, n) == Overlap::Held)
        return;
    chargePairs(scores, bondTo(n) * preferences.crossing,
                [&](int from, int to) { return float(step.crosses(from, to) && std::min(from, to) != thumb); });
}

void Comfort::chargeLine(const Preferences& preferences, std::size_t n, StepScores& scores) const
{
    const Stroke& before = m_strokes[n - 1];
    const Stroke& stroke = m_strokes[n];
    const Step step{stroke.key - before.key, isBlack(before.key), isBlack(stroke.key)};
    const double pace = stroke.onset - before.onset;
    if (step.rise == 0) {
        const bool afterRest = stroke.onset >= before.offset + pace * 0.75;
        // A change before the key's last stroke prepares no move, and a slow tune has time to move otherwise.
        const bool comesAgain = n + 1 < m_strokes.size() && m_strokes[n + 1].key == stroke.key;
        const float share = comesAgain ? 2.5F : pace >= flowing ? 1.7F : 1;
        if (pace >= quickPace && !afterRest)
            chargePairs(scores, preferences.repeatedKey * share, [](int from, int to) { return float(from != to); });
        return;
    }
    if (before.marks.has(NoteMark::Slurred)) {
        chargePairs(scores, preferences.slur,
                    [&](int from, int to) { return from == to ? 1 : shareOfCrossing(step, from, to) / 2; });
    }
    if (step.width() > interval::octave)
        return;

    // A small hand pays so much for its stretches that it would flee into these, unless they cost more too.
    const float smallness = std::max(1.0F, float(HandSize::medium().semitones()) / float(m_size.semitones()));
    const float bond = bondTo(n) * (m_overHeldKey[n] ? 0.5F : 1); // A second voice leaves few fingers.
    chargePairs(scores, bond * smallness * preferences.hop * shareOfHop(step),
                [](int from, int to) { return float(from == to); });
    chargePairs(scores, bond * smallness * preferences.crossing,
                [&](int from, int to) { return shareOfCrossing(step, from, to); });
    chargePairs(scores, bond * preferences.passing, [&](int from, int to) { return shareOfPassing(step, from, to); });
    if (step.fromBlack != step.toBlack)
        chargePairs(scores, bond * smallness * smallness * preferences.thumbOnBlack,
                    [&](int from, int to) { return float(passesThumbOnBlack(step, from, to)); });
    if (step.rise > 0 && step.rise <= interval::second && n + 1 < m_strokes.size() &&
        m_strokes[n + 1].key == before.key)
        chargePairs(scores, bond * preferences.weakTurn,
                    [](int from, int to) { return float(from == little - 1 && to == little); });
    if (step.width() <= interval::third)
        chargePairs(scores, bond * preferences.cramp, [&](int from, int to) { return shareOfCramp(step, from, to); });
    if (step.width() > interval::second) {
        chargePairs(scores, bond * preferences.span, [&](int from, int to) {
            const int excess =
                std::min(step.width(), m_size.reach()) - m_reach[std::size_t(from) * fingerCount + std::size_t(to)];
            return step.rise * (to - from) > 0 ? float(std::clamp(excess, 0, 3)) / 2 : 0;
        });
    }
}

/// How firmly a single note is joined to the one before, from 0 to 1. Time and a breath excuse much.
float Comfort::bondTo(std::size_t n) const
{
    const Stroke& before = m_strokes[n - 1];
    const double pace = m_strokes[n].onset - before.onset;
    const bool lifts =
        before.offset - before.onset < pace * 0.55 ||
        (before.marks.hasAny({NoteMark::Staccato, NoteMark::SlurEnd}) && !before.marks.has(NoteMark::Slurred));
    const float byPace = pace < flowing ? 1 : pace < walking ? 0.7F : 0.4F;
    const float byBreath = lifts ? (pace < flowing ? 0.5F : 0.15F) : isLongLastNote(before, m_strokes[n]) ? 0.3F : 1;
    return byPace * byBreath;
}

/// The hand leaps down to it from further than it reaches, and back.
bool Comfort::isLoneBass(std::size_t n) const
{
    if (m_hand != Hand::Left || n == 0 || n + 1 == m_strokes.size())
        return false;
    const auto leapsFrom = [&](std::size_t neighbour) {
        const IndexRange chord = m_strokes.chords[m_strokes[neighbour].chord];
        const int key = m_strokes[n].key;
        return key - m_strokes[chord.last - 1].key >= interval::fourth &&
               key - m_strokes[chord.first].key >= interval::octave;
    };
    return leapsFrom(n - 1) && leapsFrom(n + 1);
}

bool isHeldThrough(const Stroke& held, const Stroke& later)
{
    constexpr double longestLegato = 0.09;
    return held.chord != later.chord &&
           held.offset - later.onset > std::max(longestLegato, (later.offset - later.onset) / 2);
}

float shareOfTangle(int rise, Finger holding, Finger striking, HandSize size)
{
    const int width = std::abs(rise);
    if (holding == striking || width > size.reach())
        return 0;
    if ((rise > 0) == (striking > holding))
        return float(std::clamp(width - size.reach(holding, striking), 0, 4)) / 4;
    const auto [inner, outer] = std::minmax(holding, striking);
    if (inner != Finger::Thumb || outer == Finger::Little)
        return width <= interval::second ? 1 : 1.5F;
    return width <= interval::second ? 0.15F : width <= interval::third && outer != Finger::Ring ? 0.4F : 1;
}

std::vector<std::uint32_t> findRestrikes(const Strokes& strokes)
{
    constexpr std::size_t mostStrokesApart = 5;
    const auto strokesOf = [&](IndexRange chord) { return std::span(strokes.all).subspan(chord.first, chord.size()); };
    std::vector<std::uint32_t> restrikes(strokes.size());
    for (std::size_t place = 0; place < strokes.chords.size(); ++place) {
        const IndexRange chord = strokes.chords[place];
        for (std::size_t next = place + 1; chord.size() > 1 && next < std::min(place + 3, strokes.chords.size());
             ++next) {
            const IndexRange later = strokes.chords[next];
            if (later.first - chord.first > mostStrokesApart ||
                !std::ranges::equal(strokesOf(chord), strokesOf(later), {}, &Stroke::key, &Stroke::key))
                continue;
            for (std::size_t step = 0; step < chord.size(); ++step)
                restrikes[chord.first + step] = static_cast<std::uint32_t>(later.first + step);
            break;
        }
    }
    return restrikes;
}

} // namespace pollex
