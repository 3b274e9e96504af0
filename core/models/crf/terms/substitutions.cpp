#include "core/models/crf/terms/substitutions.h"

#include "core/models/crf/terms/shares.h"

#include <algorithm>
#include <optional>

namespace pollex {
namespace {

// In seconds.
constexpr double timeToSubstitute = 0.35;
constexpr double legatoGap = 0.02;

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
                        fingers[other] != finger && shareOfSpan(rise, finger, fingers[other], size) < 0.5F &&
                        (leaves || size.stretch(finger, fingers[other], rise) <= 0));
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
