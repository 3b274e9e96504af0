#include "core/rhythm/trills.h"

#include "core/music/intervals.h"
#include "core/rhythm/clock.h"
#include "core/rhythm/ticks.h"

#include <algorithm>
#include <cmath>

namespace pollex {
namespace {

using Run = std::vector<std::size_t>;

/// In seconds from note to note. A quicker shake is never written out in thirty-seconds.
constexpr double tooQuickToCount = 0.1;

double paceOf(const Run& run, std::span<const Note> notes)
{
    return (notes[run.back()].onset - notes[run.front()].onset) / double(run.size() - 1);
}

/// A pupil's trill may be slow, but it is even and no longer than a long note.
bool isShake(const Run& run, std::span<const Note> notes)
{
    constexpr std::size_t fewestIfSlow = 8;
    constexpr double slowest = 0.18; // In seconds, as is the next.
    constexpr double longest = 4;
    constexpr double mostUneven = 0.22; // Of the pace, on average.
    const double pace = paceOf(run, notes);
    const double length = pace * double(run.size() - 1);
    double unevenness = 0;
    for (std::size_t n = 1; n < run.size(); ++n)
        unevenness += std::abs(notes[run[n]].onset - notes[run[n - 1]].onset - pace) / length;
    return pace < tooQuickToCount ||
           (run.size() >= fewestIfSlow && pace < slowest && length < longest && unevenness < mostUneven);
}

std::vector<Run> findShakes(std::span<const Note> notes)
{
    constexpr std::size_t fewest = 6;
    constexpr std::size_t lookAhead = 12;
    const auto nextAfter = [&](const Run& run) {
        constexpr double inQuickRun = 0.15;
        constexpr double inSlowRun = 0.22;
        const double longestGap =
            run.size() < 3 ? inSlowRun : std::clamp(1.6 * paceOf(run, notes), inQuickRun, inSlowRun);
        const Note& last = notes[run.back()];
        for (std::size_t n = run.back() + 1;
             n < std::min(notes.size(), run.back() + lookAhead) && notes[n].onset - last.onset < longestGap; ++n)
            if (const int distance = std::abs(notes[n].key() - last.key());
                notes[n].onset > last.onset && distance > 0 && distance <= interval::second &&
                (run.size() < 2 || notes[n].key() == notes[run[run.size() - 2]].key()))
                return n;
        return notes.size();
    };

    std::vector<Run> shakes;
    std::vector<bool> seen(notes.size());
    Run run;
    for (std::size_t first = 0; first < notes.size(); ++first) {
        run.clear();
        for (std::size_t n = first; n < notes.size() && !seen[n]; n = nextAfter(run))
            run.push_back(n);
        if (run.size() < fewest)
            continue;
        for (const std::size_t n : run)
            seen[n] = true;
        if (isShake(run, notes))
            shakes.push_back(run);
    }
    return shakes;
}

double ticksAt(const TempoMap& map, double seconds)
{
    return map.quarters(seconds) * ticks::quarter;
}

/// In ticks from note to note, by least squares.
double playedValueOf(const Run& shake, std::span<const Note> notes, const TempoMap& map)
{
    double moment = 0;
    double spread = 0;
    for (double step = -double(shake.size() - 1) / 2; const std::size_t n : shake) {
        moment += step * ticksAt(map, notes[n].onset);
        spread += step * step;
        ++step;
    }
    return moment / spread;
}

bool hasNoteValues(const Run& shake, std::span<const Note> notes, const TempoMap& map)
{
    constexpr double tripletSixteenth = 3.9;
    const auto placeOf = [&](std::size_t n) { return ticksAt(map, notes[n].beat()); };
    const auto isOnGrid = [&](std::size_t n) {
        return std::abs(std::remainder(placeOf(n), 1)) < 0.15 && ticks::areWritable(int(std::lround(placeOf(n))));
    };
    const double value = (placeOf(shake.back()) - placeOf(shake.front())) / double(shake.size() - 1);
    return (value > tripletSixteenth || paceOf(shake, notes) >= tooQuickToCount) &&
           std::ranges::all_of(shake, isOnGrid);
}

} // namespace

std::vector<Run> findPlayedTrills(std::span<const Note> notes, const TempoMap& map)
{
    std::vector<Run> trills = findShakes(notes);
    std::erase_if(trills, [&](const Run& shake) { return hasNoteValues(shake, notes, map); });
    for (Run& trill : trills)
        if (notes[trill.back()].duration() > 2 * paceOf(trill, notes))
            trill.pop_back();
    return trills;
}

std::vector<std::size_t> timedNotesOf(const Piece& piece)
{
    std::vector<bool> inTrill(piece.notes.size());
    for (const Run& trill : findPlayedTrills(piece.notes, TempoMap(piece.tempi)))
        for (const std::size_t n : std::span(trill).subspan(1))
            inTrill[n] = true;
    std::vector<std::size_t> timed;
    for (std::size_t n = 0; n < inTrill.size(); ++n)
        if (!inTrill[n])
            timed.push_back(n);
    return timed;
}

void measureShakes(std::span<Note> notes, const TempoMap& map)
{
    // As shares of a note's value.
    constexpr double mostDrift = 0.6; // From the first note to the last.
    constexpr double mostHaste = 0.13;
    for (const Run& shake : findShakes(notes)) {
        const double played = playedValueOf(shake, notes, map);
        const double start = ticksAt(map, notes[shake.front()].beat());
        for (const int value : {3, 4, 6, 8, 12}) {
            const int first = value * int(std::lround(start / value));
            const double haste = std::abs(played / value - 1);
            if (std::abs(start - first) < 1.5 && haste < std::min(mostHaste, mostDrift / double(shake.size() - 1)))
                for (int step = 0; const std::size_t n : shake)
                    writeAt(notes[n], first + value * step++, map);
        }
    }
}

} // namespace pollex
