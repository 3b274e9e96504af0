#include "core/rhythm/beat_finding.h"

#include "core/music/tempo_map.h"
#include "core/rhythm/beat_tracker.h"
#include "core/rhythm/clock.h"
#include "core/rhythm/rhythm_model.h"
#include "core/rhythm/ticks.h"
#include "core/rhythm/trills.h"
#include "core/support/parallel.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace pollex {
namespace {

constexpr std::size_t notesToJudge = 400;
constexpr std::size_t notesToChoose = 1200;

/// What the times of the chords cost a listener who knows no beat, and only expects a gap to be like the one before.
/// With it comes the number of gaps.
std::pair<double, double> costWithoutBeat(std::span<const Strike> strikes, std::span<const WrittenPlace> places)
{
    const auto density = [](double value, double spread) {
        return std::exp(-value * value / (2 * spread * spread)) / (spread * std::sqrt(2 * std::numbers::pi));
    };
    double cost = 0;
    double gaps = 0;
    double before = 0.3;
    for (std::size_t n = 1, chord = 0; n < strikes.size(); ++n) {
        if (places[n].tick == places[n - 1].tick && !places[n].isGrace && !places[n - 1].isGrace)
            continue;
        const double gap = std::max(strikes[n].time - strikes[std::exchange(chord, n)].time, 0.02);
        const double change = std::log(gap / std::exchange(before, gap));
        cost -= std::log((0.2 * density(change, 0.25) + 0.8 * density(change, 0.9)) / gap + 1e-6);
        ++gaps;
    }
    return {cost, gaps};
}

bool isMostlyExact(const Piece& piece, const TempoMap& map)
{
    const auto isExact = [&](const Note& note) {
        const double bar = piece.bars.empty() ? 0 : piece.bars[barAt(piece.bars, note.onset + 1e-6)].start;
        const double tick = (map.quarters(note.onset) - map.quarters(bar)) * ticks::quarter;
        return std::abs(std::remainder(tick, 3)) < 0.06 || std::abs(std::remainder(tick, 4)) < 0.06;
    };
    // Only a chord's first note counts, since it may be rolled.
    constexpr double longestRoll = 0.06;
    int lead = 0;
    for (double before = -1; const Note& note : piece.notes)
        if (note.onset - std::exchange(before, note.onset) > longestRoll)
            lead += isExact(note) ? 1 : -1;
    return lead > 0;
}

/// Swing is the rarer explanation.
double handicappedCost(const BeatTracker& tracker)
{
    return tracker.cost() + (tracker.hearing().swing > 0.5 ? 6 : 0);
}

/// All trackers hear the first notes, and ever fewer go on, up to that many notes. The best of those comes first.
void race(std::vector<BeatTracker>& trackers, std::size_t notes, const std::stop_token& stop)
{
    constexpr std::array<std::pair<std::size_t, std::size_t>, 4> notesAndSurvivors{
        {{40, 64}, {120, 32}, {notesToJudge, 12}, {notesToChoose, 6}}};
    for (const auto& [stage, survivors] : notesAndSurvivors) {
        if (stage > notes)
            return;
        forEachInParallel(trackers.size(), [&, heard = stage](std::size_t n) { trackers[n].listen(heard, stop); });
        std::ranges::stable_sort(trackers, {}, handicappedCost);
        const double hopeless = 40 + 0.3 * double(stage);
        while (trackers.size() > survivors || trackers.back().cost() > trackers.front().cost() + hopeless)
            trackers.pop_back();
    }
}

struct Heard {
    const BeatTracker* tracker = nullptr;
    std::vector<WrittenPlace> places;
    double cost = 0;
    double costOfSteps = 0;
};

/// Some rhythm fits any few notes, and too few bars would show no slip. So there the beat must foretell the chords
/// clearly better than no beat does.
bool fitsByChance(const Heard& heard, std::span<const Strike> strikes)
{
    constexpr double tooFewToTell = 6;
    constexpr double leastGain = 0.5;
    constexpr double worthOfLuck = 2;
    const auto [unheard, gaps] = costWithoutBeat(strikes, heard.places);
    return gaps > tooFewToTell && gaps < double{enoughForBarsToTell} &&
           unheard - heard.costOfSteps <= leastGain * gaps + worthOfLuck;
}

/// Hears the notes, and then once more with their figures in mind.
Heard hearTwice(BeatTracker& first, std::span<const Strike> strikes, const std::stop_token& stop)
{
    first.listen(strikes.size(), stop);
    std::vector<int> onsets;
    for (const WrittenPlace& written : first.places())
        onsets.push_back(written.tick);
    const StepCosts steps(first.beat(), RhythmModel::bundled().steps, countSteps(onsets, first.beat()));
    BeatTracker second(strikes, first.hearing(), steps);
    second.listen(strikes.size(), stop);
    return {&first, second.places(), handicappedCost(second), second.costOfSteps()};
}

Heard hearBest(std::vector<BeatTracker>& trackers, std::span<const Strike> strikes, const std::stop_token& stop)
{
    race(trackers, notesToChoose, stop);
    std::vector<Heard> results(trackers.size());
    forEachInParallel(trackers.size(), [&](std::size_t n) {
        results[n] = hearTwice(trackers[n], strikes.first(std::min(strikes.size(), notesToChoose)), stop);
    });
    const auto best = std::ranges::min_element(results, {}, &Heard::cost);
    return strikes.size() > notesToChoose ? hearTwice(trackers[std::size_t(best - results.begin())], strikes, stop)
                                          : std::move(*best);
}

class BeatFinder {
public:
    BeatFinder(Piece& piece, std::stop_token stop)
        : m_piece(piece), m_timed(timedNotesOf(piece)), m_strikes(strikesOf(gather(piece.notes, m_timed))),
          m_stop(std::move(stop))
    {
    }

    /// If the notes keep to the piece's own tempi, places them by those.
    bool keepStatedBeat()
    {
        // The tracker hears them as if there were one tempo throughout.
        const TempoMap map(m_piece.tempi);
        const double length = m_strikes.back().time + 1;
        const double quarter = length / map.quarters(length);
        std::vector<Strike> strikes = m_strikes;
        for (Strike& strike : strikes)
            strike.time = map.quarters(strike.time) * quarter;
        std::vector<BeatTracker> trackers;
        for (const Feel& feel : {feel::typeset, feel::steady, feel::loose})
            addTrackers(trackers, strikes, {{feel.scatter}, quarter, 0.5, true});
        race(trackers, notesToJudge, m_stop);
        const BeatTracker& best = trackers.front();

        // Recorders write 120 whatever is played, and only a program that knows the tempo writes another.
        const bool isTypeset = isMostlyExact(m_piece, map);
        const bool isMeant = map.tempi() != std::vector{Tempo()};
        const double benefitOfDoubt =
            8 + (isTypeset || map.tempi().size() > 1 ? 0.7 : 0.15) * double(std::min(strikes.size(), notesToJudge));
        if (!isTypeset || !isMeant) {
            std::vector<BeatTracker> rivals = freeTrackers({});
            race(rivals, notesToJudge, m_stop);
            if (best.cost() > rivals.front().cost() + benefitOfDoubt)
                return false;
        }
        if (!isTypeset || best.hearing().swing > 0.5)
            place(hearBest(trackers, strikes, m_stop).places, map);
        return true;
    }

    FoundBeat findOwnBeat(std::optional<double> tempo)
    {
        std::vector<BeatTracker> trackers = freeTrackers(tempo);
        const Heard heard = hearBest(trackers, m_strikes, m_stop);
        keepOwnBeat(*heard.tracker, heard.places);
        if (fitsByChance(heard, m_strikes))
            return FoundBeat::Free;
        return heard.tracker->hearing().feel == feel::expressive ? FoundBeat::Flexible : FoundBeat::Steady;
    }

    void hearAs(const Hearing& hearing, const StepCosts& steps)
    {
        BeatTracker tracker(m_strikes, hearing, steps);
        tracker.listen(m_strikes.size(), m_stop);
        keepOwnBeat(tracker, tracker.places());
    }

private:
    static void addTrackers(std::vector<BeatTracker>& trackers, std::span<const Strike> strikes, Hearing hearing)
    {
        static const StepCosts simple(ticks::quarter, RhythmModel::bundled().steps);
        static const StepCosts compound(ticks::dottedQuarter, RhythmModel::bundled().steps);
        trackers.emplace_back(strikes, hearing, compound);
        trackers.emplace_back(strikes, hearing, simple);
        // A heavier swing than this is written as the triplets that it is.
        hearing.swing = 0.6;
        trackers.emplace_back(strikes, hearing, simple);
    }

    [[nodiscard]] std::vector<BeatTracker> freeTrackers(std::optional<double> tempo) const
    {
        std::vector<BeatTracker> trackers;
        for (const double start :
             tempo ? std::vector{*tempo} : std::vector{48.0, 58., 70., 84., 101., 121., 145., 174.})
            for (const Feel& feel : {feel::typeset, feel::steady, feel::loose, feel::expressive})
                addTrackers(trackers, m_strikes, {feel, 60 / start});
        return trackers;
    }

    void keepOwnBeat(const BeatTracker& tracker, std::vector<WrittenPlace> places)
    {
        std::vector<ClockPoint> points;
        for (std::size_t n = 0; n < places.size(); ++n)
            if (!places[n].isGrace)
                points.push_back({tracker.swung(places[n].tick), m_strikes[n].time});
        constexpr double unevenness = 0.08;
        const Clock clock = fitClock(points, tracker.hearing().quarter, unevenness);
        for (WrittenPlace& written : places)
            written.tick += clock.addedQuarters * ticks::quarter;
        m_piece.tempi = clock.map.tempi();
        m_piece.bars.clear();
        place(places, clock.map);
    }

    void place(std::span<const WrittenPlace> places, const TempoMap& map)
    {
        for (Note& note : m_piece.notes) {
            note.earlyMilliseconds = 0;
            note.marks.set(NoteMark::Grace, false);
        }
        for (std::size_t n = 0; n < places.size(); ++n) {
            constexpr double heldOn = 0.15; // Then it is part of a rolled chord.
            Note& note = m_piece.notes[m_timed[n]];
            writeAt(note, places[n].tick, map);
            note.marks.set(NoteMark::Grace, places[n].isGrace && note.offset < note.beat() + heldOn);
        }
        measureShakes(m_piece.notes, map);
    }

    Piece& m_piece;
    std::vector<std::size_t> m_timed;
    std::vector<Strike> m_strikes;
    std::stop_token m_stop;
};

} // namespace

FoundBeat findBeat(Piece& piece, std::optional<double> tempo, const std::stop_token& stop)
{
    if (piece.notes.empty())
        return FoundBeat::Stated;
    BeatFinder finder(piece, stop);
    if (!tempo && !piece.tempi.empty() && finder.keepStatedBeat())
        return FoundBeat::Stated;
    return finder.findOwnBeat(tempo);
}

void hearAs(Piece& piece, const Hearing& hearing, const StepCosts& steps)
{
    BeatFinder(piece, {}).hearAs(hearing, steps);
}

} // namespace pollex
