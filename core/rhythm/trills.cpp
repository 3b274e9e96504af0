#include "core/rhythm/trills.h"

#include "core/music/intervals.h"

#include <cmath>

namespace pollex {

std::vector<std::vector<std::size_t>> findPlayedTrills(std::span<const Note> notes)
{
    constexpr std::size_t fewest = 6;
    constexpr std::size_t lookAhead = 12;
    constexpr double longestGap = 0.15;
    constexpr double longestMeanGap = 0.1;
    const auto nextAfter = [&](const std::vector<std::size_t>& run) {
        const Note& last = notes[run.back()];
        for (std::size_t n = run.back() + 1;
             n < std::min(notes.size(), run.back() + lookAhead) && notes[n].onset - last.onset < longestGap; ++n)
            if (const int distance = std::abs(notes[n].key() - last.key());
                notes[n].onset > last.onset && distance > 0 && distance <= interval::second &&
                (run.size() < 2 || notes[n].key() == notes[run[run.size() - 2]].key()))
                return n;
        return notes.size();
    };

    std::vector<std::vector<std::size_t>> trills;
    std::vector<bool> seen(notes.size());
    std::vector<std::size_t> run;
    for (std::size_t first = 0; first < notes.size(); ++first) {
        run.clear();
        for (std::size_t n = first; n < notes.size() && !seen[n]; n = nextAfter(run))
            run.push_back(n);
        if (run.size() < fewest)
            continue;
        for (const std::size_t n : run)
            seen[n] = true;
        if (notes[run.back()].onset - notes[first].onset < longestMeanGap * double(run.size() - 1))
            trills.push_back(run);
    }
    return trills;
}

std::vector<std::size_t> timedNotesOf(std::span<const Note> notes)
{
    std::vector<bool> inTrill(notes.size());
    for (const std::vector<std::size_t>& trill : findPlayedTrills(notes))
        for (const std::size_t n : std::span(trill).subspan(1, trill.size() - 2))
            inTrill[n] = true;
    std::vector<std::size_t> timed;
    for (std::size_t n = 0; n < notes.size(); ++n)
        if (!inTrill[n])
            timed.push_back(n);
    return timed;
}

} // namespace pollex
