#include "core/models/crf/terms/holding.h"

#include <algorithm>

namespace pollex {

std::vector<std::uint32_t> findHoldEnds(const Strokes& strokes)
{
    constexpr double longestLegato = 0.09;
    std::vector<std::uint32_t> ends(strokes.size());
    for (std::size_t n = 0; n < strokes.size(); ++n) {
        const Stroke& held = strokes[n];
        const auto outlasts = [&](const Stroke& later) {
            return held.offset - later.onset > std::max(longestLegato, (later.offset - later.onset) / 2);
        };
        std::size_t end = strokes.chords[held.chord].last;
        while (end < std::min(n + longestHold, strokes.size()) && outlasts(strokes[end]))
            ++end;
        ends[n] = static_cast<std::uint32_t>(end);
    }
    return ends;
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
