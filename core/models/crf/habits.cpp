#include "core/models/crf/habits.h"

#include "core/music/keyboard.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace pollex {
namespace {

// In seconds.
constexpr double fastRepetition = 0.17;
constexpr double timeToSubstitute = 0.35;
constexpr double legatoGap = 0.02;

// In units of log probability.
constexpr float costOfChangeOnRepeat = 2.5F;
constexpr float costOfBrokenSlur = 4;
constexpr float costOfBrokenSlowSlur = 1.5F; ///< A substitution can mend it.
constexpr float bondAcrossBreath = 0.75F;    ///< What is left of the model's preferences.
/// By the main note's finger, where the other note of an ornament lies toward the little finger, or toward the thumb.
constexpr PerFinger<float> costOfOrnamentOutward{0.5F, 0, 0.5F, 3, 30};
constexpr PerFinger<float> costOfOrnamentInward{30, 0.5F, 0, 1, 4};

bool isAlone(const Strokes& strokes, std::size_t n)
{
    return strokes.chords[strokes[n].chord].size() == 1;
}

template <typename Cost>
void charge(StepScores& scores, Cost costOf)
{
    for (std::size_t pair = 0; pair < scores.near.size(); ++pair)
        scores.near[pair] -= costOf(pair / fingerCount, pair % fingerCount);
}

void addOrnament(const Stroke& stroke, Hand hand, StepScores& scores)
{
    using enum NoteMark;
    const bool above = stroke.marks.hasAny({Trill, UpperMordent, Turn});
    const bool below = stroke.marks.hasAny({LowerMordent, Turn});
    charge(scores, [&](std::size_t /*from*/, std::size_t to) {
        return ((hand == Hand::Right ? above : below) ? costOfOrnamentOutward[to] : 0) +
               ((hand == Hand::Right ? below : above) ? costOfOrnamentInward[to] : 0);
    });
}

/// The strokes whose keys are down at some time from stroke `n` to the end of the next chord.
std::vector<std::size_t> companionsOf(const Strokes& strokes, std::size_t n)
{
    constexpr std::size_t lookBack = 16;
    std::vector<std::size_t> others;
    const IndexRange next = strokes.chords[strokes[n].chord + 1];
    for (std::size_t other = n - std::min(n, lookBack); other < next.last; ++other)
        if (other != n &&
            (other >= next.first || strokes[other].offset > strokes[next.first].onset - timeToSubstitute / 2))
            others.push_back(other);
    return others;
}

} // namespace

void addHabits(const Strokes& strokes, Hand hand, std::span<StepScores> scores)
{
    using enum NoteMark;
    for (std::size_t n = 0; n < strokes.size(); ++n) {
        const Stroke& stroke = strokes[n];
        if (stroke.marks.hasAny({Trill, Turn, UpperMordent, LowerMordent}))
            addOrnament(stroke, hand, scores[n]);
        if (n == 0 || strokes[n - 1].chord == stroke.chord)
            continue;
        const Stroke& before = strokes[n - 1];
        const double pace = stroke.onset - before.onset;
        const bool line = isAlone(strokes, n) && isAlone(strokes, n - 1);
        const bool breath = before.marks.hasAny({Staccato, SlurEnd}) && !before.marks.has(Slurred);
        if (line && before.key == stroke.key) {
            if (pace > fastRepetition && stroke.onset < before.offset + pace * 0.75)
                charge(scores[n],
                       [](std::size_t from, std::size_t to) { return from == to ? 0 : costOfChangeOnRepeat; });
        } else if (line && before.marks.has(Slurred)) {
            // Only the thumb passes under a finger, and only the little finger comes out from under one.
            const int rise = stroke.key - before.key;
            const float cost = pace > timeToSubstitute ? costOfBrokenSlowSlur : costOfBrokenSlur;
            charge(scores[n], [&](std::size_t from, std::size_t to) {
                const bool crossed = rise * (int(to) - int(from)) < 0;
                return from == to                                                       ? cost
                       : crossed && (std::min(from, to) > 0 || std::max(from, to) == 4) ? costOfBrokenSlur / 2
                                                                                        : 0;
            });
        } else if (breath && pace > fastRepetition) {
            // What the new finger earns whatever came before it stays.
            for (auto* pairs : {&scores[n].near, &scores[n].far}) {
                for (std::size_t to = 0; to < fingerCount; ++to) {
                    float best = (*pairs)[to];
                    for (std::size_t from = 1; from < fingerCount; ++from)
                        best = std::max(best, (*pairs)[from * fingerCount + to]);
                    for (std::size_t from = 0; from < fingerCount; ++from)
                        (*pairs)[from * fingerCount + to] =
                            std::lerp(best, (*pairs)[from * fingerCount + to], bondAcrossBreath);
                }
            }
        }
    }
}

void joinPins(const Strokes& strokes, std::span<const std::optional<Finger>> pins, const Constraints& constraints,
              std::span<const FingerProbabilities> expected, std::span<PerFinger<float>> bonus)
{
    constexpr float costOfBreak = 3;
    constexpr float surprising = 0.03F;
    constexpr int widestStep = 4;
    for (std::size_t n = 1; n < strokes.size(); ++n) {
        const Stroke& before = strokes[n - 1];
        const int rise = strokes[n].key - before.key;
        if (pins[n].has_value() == pins[n - 1].has_value() || rise == 0 || std::abs(rise) > widestStep ||
            !isAlone(strokes, n) || !isAlone(strokes, n - 1) ||
            before.offset < std::midpoint(before.onset, strokes[n].onset) ||
            before.marks.hasAny({NoteMark::Staccato, NoteMark::SlurEnd}))
            continue;
        if (const std::size_t pinned = pins[n] ? n : n - 1; expected[pinned][indexOf(*pins[pinned])] > surprising)
            continue;
        for (const Finger free : allFingers) {
            const Finger from = pins[n] ? free : constraints.leaving(strokes.notesOf(n - 1).front(), *pins[n - 1]);
            const Finger to = pins[n].value_or(free);
            if (from == to || (rise * (numberOf(to) - numberOf(from)) < 0 && std::min(from, to) != Finger::Thumb))
                bonus[pins[n] ? n - 1 : n][indexOf(free)] -= costOfBreak;
        }
    }
}

std::vector<Choice> findSubstitutions(const Strokes& strokes, std::span<const Finger> fingers, HandSize size)
{
    std::vector<Choice> found;
    for (std::size_t n = 0; n < strokes.size() && strokes[n].chord + 1 < strokes.chords.size(); ++n) {
        const Stroke& stroke = strokes[n];
        const IndexRange next = strokes.chords[stroke.chord + 1];
        const auto* same = std::find(&fingers[next.first], fingers.data() + next.last, fingers[n]);
        const auto successor = static_cast<std::size_t>(same - fingers.data());
        if (successor == next.last || strokes[successor].key == stroke.key ||
            strokes[successor].onset < stroke.onset + timeToSubstitute ||
            strokes[successor].onset > stroke.offset + legatoGap || stroke.marks.has(NoteMark::Staccato))
            continue;
        const std::vector<std::size_t> others = companionsOf(strokes, n);
        const bool anchored = std::ranges::any_of(others, [&](std::size_t other) {
            return other < next.first && strokes.overlap(other, successor) == Overlap::Held;
        });
        // In chords, only the outer voice is kept legato, and the thumb slides.
        const bool outer = n + 1 == strokes.chords[stroke.chord].last;
        if (strokes.overlap(n, successor) != Overlap::Held &&
            !(outer && (stroke.marks.has(NoteMark::Slurred) || anchored)))
            continue;
        const auto fits = [&](Finger finger) {
            return std::ranges::all_of(others, [&](std::size_t other) {
                const int rise = strokes[other].key - stroke.key;
                const bool leaves = other < next.first && strokes.overlap(other, successor) < Overlap::Held;
                const bool comesAfter = other >= next.first && other != successor &&
                                        strokes.overlap(n, other) < Overlap::Held && fingers[other] != finger;
                return comesAfter ||
                       (faultOf(Overlap::Chord, stroke.key, finger, stroke.key + rise, fingers[other], size) ==
                            Fault::None &&
                        fingers[other] != finger && (leaves || size.stretch(finger, fingers[other], rise) <= 0));
            });
        };
        std::optional<Finger> best;
        for (const Finger finger : allFingers)
            if (finger != fingers[n] && fits(finger) &&
                (!best ||
                 std::abs(numberOf(finger) - numberOf(fingers[n])) < std::abs(numberOf(*best) - numberOf(fingers[n]))))
                best = finger;
        if (best && (found.empty() || strokes[found.back().note].chord != stroke.chord))
            found.push_back({n, *best});
    }
    return found;
}

} // namespace pollex
