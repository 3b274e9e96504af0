#include "core/models/crf/terms/joining.h"

#include "core/music/intervals.h"

#include <algorithm>
#include <numeric>

namespace pollex {

void joinPins(const Strokes& strokes, std::span<const std::optional<Finger>> pins, const Constraints& constraints,
              std::span<const FingerProbabilities> expected, float weight, std::span<PerFinger<float>> bonus)
{
    constexpr float surprising = 0.03F;
    for (std::size_t n = 1; n < strokes.size(); ++n) {
        const Stroke& before = strokes[n - 1];
        const int rise = strokes[n].key - before.key;
        if (pins[n].has_value() == pins[n - 1].has_value() || rise == 0 || std::abs(rise) > interval::third ||
            !strokes.isAlone(n) || !strokes.isAlone(n - 1) ||
            before.offset < std::midpoint(before.onset, strokes[n].onset) ||
            before.marks.hasAny({NoteMark::Staccato, NoteMark::SlurEnd}))
            continue;
        if (const std::size_t pinned = pins[n] ? n : n - 1; expected[pinned][indexOf(*pins[pinned])] > surprising)
            continue;
        for (const Finger free : allFingers) {
            const Finger from = pins[n] ? free : constraints.leaving(strokes.notesOf(n - 1).front(), *pins[n - 1]);
            const Finger to = pins[n].value_or(free);
            if (from == to || (rise * (numberOf(to) - numberOf(from)) < 0 && std::min(from, to) != Finger::Thumb))
                bonus[pins[n] ? n - 1 : n][indexOf(free)] -= weight;
        }
    }
}

} // namespace pollex
