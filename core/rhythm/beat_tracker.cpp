#include "core/rhythm/beat_tracker.h"

#include "core/music/intervals.h"
#include "core/rhythm/ticks.h"
#include "core/support/errors.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace pollex {
namespace {

constexpr std::size_t beamPaths = 20;
constexpr double beamCost = 14;
constexpr double strayScatter = 0.05; ///< In seconds, of the odd note that is far off, as in a rolled chord.

constexpr double squared(double value)
{
    return value * value;
}

double costOfError(double error, double variance)
{
    return (squared(error) / variance + std::log(2 * std::numbers::pi * variance)) / 2;
}

bool soundTogether(const Note& earlier, const Note& note)
{
    return std::min(earlier.offset, note.offset) - note.onset > 0.35 * std::min(earlier.duration(), note.duration());
}

/// Whether a note closely follows a lower one, and both are then held for far longer.
bool isRolledTo(std::span<const Note> notes, std::size_t n)
{
    constexpr double slowestRoll = 0.14;
    return std::ranges::any_of(notes.first(n).last(std::min<std::size_t>(n, 2)), [&](const Note& earlier) {
        const double gap = notes[n].onset - earlier.onset;
        return gap < slowestRoll && earlier.key() < notes[n].key() &&
               std::min(earlier.offset, notes[n].offset) - notes[n].onset > 0.15 + 2 * gap;
    });
}

float costOfChord(const Note& earlier, const Note& note)
{
    constexpr double sameMoment = 0.004;
    if (note.onset - earlier.onset < sameMoment)
        return 0;
    const int distance = std::abs(note.key() - earlier.key());
    const float byKeys = distance == 0 ? 5 : distance == 1 ? 3 : distance == interval::second ? 1.5F : 0;
    return byKeys + (soundTogether(earlier, note) ? 0.0F : 3.0F);
}

} // namespace

std::vector<Strike> strikesOf(std::span<const Note> notes)
{
    constexpr double briefGap = 0.09;
    constexpr double longestGrace = 0.16;
    std::vector<Strike> strikes;
    for (std::size_t n = 0; n < notes.size(); ++n) {
        Strike& strike = strikes.emplace_back(Strike{notes[n].onset});
        float worst = 0;
        bool allSound = n > 0 && notes[n].onset - notes[n - 1].onset < briefGap;
        for (std::size_t back = 0; back < std::min(n, Strike::chordNotes); ++back) {
            const Note& earlier = notes[n - 1 - back];
            strike.costOfJoining[back] = worst = std::max(worst, costOfChord(earlier, notes[n]));
            allSound = allSound && soundTogether(earlier, notes[n]);
            strike.costOfParting[back] = allSound ? 2.5F : 0;
        }
        strike.mayBeRolled = isRolledTo(notes, n);
        if (const double gap = n + 1 < notes.size() ? notes[n + 1].onset - notes[n].onset : 1;
            gap < longestGrace && notes[n].duration() < longestGrace)
            strike.costOfGrace = float(4 + squared(std::max(gap, notes[n].duration()) / 0.07));
        else if (n + 1 < notes.size() && gap > 0.03 && isRolledTo(notes, n + 1) &&
                 notes[n].offset > notes[n + 1].onset + longestGrace)
            strike.costOfGrace = 0.0F;
    }
    return strikes;
}

BeatTracker::BeatTracker(std::span<const Strike> strikes, const Hearing& hearing, const StepCosts& steps)
    : m_strikes(strikes), m_hearing(hearing), m_steps(&steps), m_trails(1)
{
    start();
    prune();
}

double BeatTracker::swung(int tick) const
{
    const double part = double(ticks::within(tick, ticks::quarter)) / ticks::quarter;
    return double(tick) / ticks::quarter + (2 * m_hearing.swing - 1) * std::min(part, 1 - part);
}

BeatTracker::Pulse BeatTracker::ahead(const Pulse& pulse, double quarters) const
{
    const double seconds = quarters * pulse.quarter;
    const double drift = squared(m_hearing.feel.drift * pulse.quarter) * seconds;
    const double variance = pulse.quarterVariance + drift / 2;
    return {pulse.time + seconds, pulse.quarter,
            pulse.timeVariance + 2 * quarters * pulse.covariance + squared(quarters) * variance +
                squared(m_hearing.feel.wander) * seconds,
            pulse.covariance + quarters * variance, pulse.quarterVariance + drift};
}

double BeatTracker::observe(Pulse& pulse, double time) const
{
    constexpr double costOfStraying = 4;
    const double error = time - pulse.time;
    double variance = pulse.timeVariance + squared(m_hearing.feel.scatter);
    double cost = costOfError(error, variance);
    if (squared(error) > 2 * costOfStraying * variance) {
        const double wide = 4 * variance + squared(strayScatter);
        if (const double stray = costOfStraying + costOfError(error, wide); stray < cost) {
            cost = stray;
            variance = wide;
        }
    }
    pulse.time += pulse.timeVariance / variance * error;
    pulse.quarter =
        std::clamp(pulse.quarter + pulse.covariance / variance * error, m_hearing.quarter / 3, m_hearing.quarter * 3);
    pulse.quarterVariance -= squared(pulse.covariance) / variance;
    const double kept = 1 - pulse.timeVariance / variance;
    pulse.covariance *= kept;
    pulse.timeVariance *= kept;
    return cost;
}

void BeatTracker::start()
{
    constexpr double doubtOfTempo = 0.1;
    const auto [feel, quarter, swing, clocked] = m_hearing;
    while (m_heard < m_strikes.size() && m_strikes[m_heard - 1].costOfGrace == 0) { // The piece opens with a roll.
        m_trails.push_back({{0, true}, static_cast<std::uint32_t>(m_trails.size() - 1)});
        ++m_heard;
    }
    const double time = m_strikes[m_heard - 1].time;
    const int first = clocked ? std::max(int(time / quarter * ticks::quarter) - beat() / 2, 0) : 0;
    m_bestOffer = std::numeric_limits<double>::infinity();
    for (int tick = first; tick < first + beat(); ++tick) {
        if (!ticks::areWritable(tick))
            continue;
        Path path{m_steps->ofPlace(tick), {}, {tick}, beat(), 1, static_cast<std::uint32_t>(m_trails.size() - 1)};
        if (clocked) {
            path.pulse = {swung(tick) * quarter, quarter, squared(feel.scatter / 2)};
            path.cost += observe(path.pulse, time);
        } else {
            path.pulse = {time, quarter, squared(feel.scatter), 0, squared(doubtOfTempo * quarter)};
        }
        offer(path);
    }
}

void BeatTracker::branch(Path path, const Strike& strike)
{
    constexpr double costOfRolling = 0;
    // By the notes that a chord has so far: the chance of one more, off and on the beat.
    constexpr std::array<std::array<double, Strike::chordNotes>, 2> chancesOfJoining{
        {{0.35, 0.3, 0.3, 0.25}, {0.7, 0.5, 0.45, 0.3}}};
    const int tick = path.place.tick;
    const int place = tick % beat();
    const double joins = path.place.isGrace ? 0 : chancesOfJoining[place == 0 ? 1 : 0][path.chordNotes - 1];
    if (joins > 0) {
        Path next = path;
        double timing = observe(next.pulse, strike.time);
        if (strike.mayBeRolled && strike.time > path.pulse.time && timing > costOfRolling) {
            timing = costOfRolling;
            next.pulse = path.pulse;
        }
        next.cost += strike.costOfJoining[path.chordNotes - 1] - std::log(joins) + timing;
        next.costOfChords += next.cost - path.cost;
        next.chordNotes = std::min<std::uint32_t>(path.chordNotes + 1, Strike::chordNotes);
        offer(next);
    }
    const float ofSounding = std::max(strike.costOfParting[path.chordNotes - 1], strike.mayBeRolled ? 4.0F : 0.0F);
    const double parting = path.place.isGrace ? 0 : ofSounding - std::log(1 - joins);
    path.cost += parting;
    path.costOfChords += parting;
    path.chordNotes = 1;
    if (strike.costOfGrace) {
        Path next = path;
        next.cost += *strike.costOfGrace;
        next.place.isGrace = true;
        offer(next);
    }

    const double quarters = std::max(strike.time - path.pulse.time, 0.0) / path.pulse.quarter;
    const double slack = 3 * std::sqrt(ahead(path.pulse, quarters).timeVariance + squared(m_hearing.feel.scatter));
    const int reach =
        std::min(int(slack / path.pulse.quarter * ticks::quarter), beat()) + (m_hearing.swing > 0.5 ? 7 : 3);
    const int likeliest = tick + int(std::lround(quarters * ticks::quarter));
    for (int to = std::max(likeliest - reach, tick + 1); to <= likeliest + reach; ++to) {
        if (!ticks::areWritable(to))
            continue;
        const double written = path.cost + m_steps->of(place, path.step, to - tick);
        // No timing is likely enough to make up for more than this.
        if (written + std::log(m_hearing.feel.scatter) > m_bestOffer + beamCost)
            continue;
        Path next{written,          ahead(path.pulse, swung(to) - swung(tick)), {to}, to - tick, 1, path.trail,
                  path.costOfChords};
        next.cost += observe(next.pulse, strike.time);
        offer(next);
    }
    if (!m_hearing.clocked)
        pause(path, strike.time);
}

/// The player hesitates or holds a note, and goes on at about the same tempo.
void BeatTracker::pause(const Path& path, double time)
{
    constexpr double costOfPause = 5;
    constexpr double doubtAfterPause = 0.05;
    const int tick = path.place.tick;
    const double gap = time - path.pulse.time;
    const int passed = int(gap / path.pulse.quarter * ticks::quarter);
    const int toBeat = beat() - tick % beat();
    for (const int step : {path.step, toBeat, toBeat + std::max(passed * 2 / 3 - toBeat, 0) / beat() * beat()}) {
        if (step >= passed || !ticks::areWritable(tick + step))
            continue;
        const Pulse pulse{time, path.pulse.quarter, squared(m_hearing.feel.scatter), 0,
                          path.pulse.quarterVariance + squared(doubtAfterPause * path.pulse.quarter)};
        const double cost = costOfPause + std::log(gap + 0.3) + std::log(double(passed) / step) +
                            m_steps->of(tick % beat(), path.step, step);
        offer({path.cost + cost, pulse, {tick + step}, step, 1, path.trail, path.costOfChords});
    }
}

void BeatTracker::offer(const Path& path)
{
    m_bestOffer = std::min(m_bestOffer, path.cost);
    if (path.cost < m_bestOffer + beamCost)
        m_offers.push_back(path);
}

void BeatTracker::prune()
{
    const auto areAlike = [&](const Path& one, const Path& other) {
        return one.step == other.step && (one.place.tick - other.place.tick) % beat() == 0 &&
               one.place.isGrace == other.place.isGrace && one.chordNotes == other.chordNotes &&
               std::abs(one.pulse.quarter - other.pulse.quarter) < 0.03 * one.pulse.quarter;
    };
    std::ranges::stable_sort(m_offers, {}, &Path::cost);
    m_paths.clear();
    for (Path& path : m_offers) {
        if (m_paths.size() == beamPaths || path.cost > m_bestOffer + beamCost)
            break;
        if (std::ranges::any_of(m_paths, [&](const Path& better) { return areAlike(better, path); }))
            continue;
        m_trails.push_back({path.place, path.trail});
        path.trail = static_cast<std::uint32_t>(m_trails.size() - 1);
        m_paths.push_back(path);
    }
    m_offers.clear();
    m_bestOffer = std::numeric_limits<double>::infinity();
}

void BeatTracker::listen(std::size_t notes, const std::stop_token& stop)
{
    for (; m_heard < std::min(notes, m_strikes.size()); ++m_heard) {
        throwIfStopped(stop);
        for (const Path& path : m_paths)
            branch(path, m_strikes[m_heard]);
        prune();
    }
}

std::vector<WrittenPlace> BeatTracker::places() const
{
    std::vector<WrittenPlace> places(m_heard);
    std::uint32_t trail = m_paths.front().trail;
    for (std::size_t n = m_heard; n-- > 0; trail = m_trails[trail].before) {
        places[n] = m_trails[trail].place;
        if (places[n].isGrace && n + 1 < m_heard)
            places[n].tick = places[n + 1].tick;
    }
    return places;
}

} // namespace pollex
