#include "core/live/score_follower.h"

#include "core/support/errors.h"
#include "core/support/random.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <deque>
#include <fmt/core.h>
#include <utility>

namespace pollex {
namespace {

constexpr std::size_t mostHypotheses = 300;
constexpr double slowing = 1.25;    ///< A key that takes this many times as long as expected is not yet a pause.
constexpr double breath = 0.5;      ///< In seconds beyond that.
constexpr double timeToTurn = 0.13; ///< Nobody goes back within a chord or a trill.
constexpr double fullStop = 1.1;
constexpr std::uint32_t keysToSettle = 12;
constexpr int phraseBars = 8;

// In units of log probability. With hindsight, a start elsewhere can wait for more evidence.
constexpr float beamWidth = 45;
constexpr float costOfSuddenRestart = 24;
constexpr float costOfPausedRestart = 3;
constexpr float costOfStrikingAgain = 6.5F;
constexpr float caution = 1.6F;

/// Those that a keyboard's buttons, or a hand in the wrong place, give.
std::vector<std::pair<KeyShift, float>> shiftsFrom(KeyShift shift)
{
    constexpr float ofOctave = 11;
    const auto both = [](int by) { return KeyShift{std::int8_t(by), std::int8_t(by)}; };
    std::vector<std::pair<KeyShift, float>> shifts{
        {both(0), ofOctave - 4}, {both(-24), ofOctave + 4}, {both(24), ofOctave + 4}};
    for (const int octave : {-12, 12}) {
        shifts.emplace_back(both(octave), ofOctave + 0.5F);
        if (shift == KeyShift()) {
            shifts.emplace_back(KeyShift{std::int8_t(octave), 0}, ofOctave);
            shifts.emplace_back(KeyShift{0, std::int8_t(octave)}, ofOctave);
        }
    }
    for (int semitones = 1; semitones <= 7; ++semitones)
        for (const int sign : {-1, 1})
            shifts.emplace_back(both(sign * semitones), ofOctave + 8);
    std::erase_if(shifts, [&](const auto& other) { return other.first == shift; });
    return shifts;
}

} // namespace

std::size_t barOf(const Placement& placement, const Piece& piece)
{
    return placement.role == KeyRole::Extra || piece.bars.empty()
               ? 0
               : barAt(piece.bars, piece.notes[placement.note].beat()) + 1;
}

std::string describe(KeyShift shift)
{
    const int by = +(shift.right != 0 ? shift.right : shift.left);
    const int size = std::abs(by);
    const std::string interval = size == 24   ? "two octaves"
                                 : size == 12 ? "an octave"
                                 : size == 2  ? "a tone"
                                 : size == 1  ? "a semitone"
                                              : fmt::format("{} semitones", size);
    if (by == 0)
        return {};
    if (shift.right == shift.left)
        return fmt::format("Your keyboard seems to be {} {}.", interval, by > 0 ? "up" : "down");
    return fmt::format("Your {} hand seems to be {} too {}.", shift.right != 0 ? "right" : "left", interval,
                       by > 0 ? "high" : "low");
}

ScoreFollower::ScoreFollower(const Piece& piece, PerHand<bool> hands, std::optional<TimeSpan> loop)
    : m_score(piece, hands, loop), m_loop(loop)
{
}

void ScoreFollower::expect(double time)
{
    m_beam.clear();
    m_surprise = 0;
    m_left.reset();
    m_settled = m_expected = m_score.chordFrom(time) < m_score.chords.size() ? m_score.chordFrom(time) : 0;
}

/// Players go back a little, or to where they last started, or to the top; and they like the start of a bar.
float ScoreFollower::costOfStartAt(std::uint32_t chord) const
{
    constexpr float near = 40;
    const auto chords = static_cast<float>(m_score.chords.size());
    float chance = 0.2F / chords;
    if (!m_beam.empty()) {
        const float back = static_cast<float>(m_beam.front().chord) - static_cast<float>(chord);
        chance += (back >= 0 ? 0.4F : 0.05F) * near / ((std::abs(back) + near) * (std::abs(back) + near));
    }
    chance *= m_score.chords[chord].opensBar ? 3.0F : 0.7F;
    chance += chord - m_settled <= 1 ? 0.1F : 0;
    chance += m_left && m_score.chords[chord].bar - m_score.chords[*m_left].bar <= phraseBars ? 0.004F : 0;
    chance += (chord == m_expected ? 0.2F : 0) + (chord == 0 ? 0.1F : 0);
    return -std::log(chance);
}

/// Going back a beat, a bar or a phrase needs no pause, least of all for a player who has just done so.
float ScoreFollower::costOfGoingBackTo(std::uint32_t chord, float pause) const
{
    constexpr std::uint32_t fewChords = 4;
    const Hypothesis& best = m_beam.front();
    if (chord > best.chord)
        return std::numeric_limits<float>::infinity();
    if (chord == best.chord)
        return costOfStrikingAgain;
    const FollowedScore::Chord& goal = m_score.chords[chord];
    const auto bars = static_cast<float>(m_score.chords[best.chord].bar - goal.bar);
    if (bars > (chord == best.origin && best.restlessness > 0.1F ? 2 * phraseBars : phraseBars))
        return std::numeric_limits<float>::infinity();
    const bool endsBar = best.chord + 1 == m_score.chords.size() || m_score.chords[best.chord + 1].opensBar;
    const float chance = (chord == best.origin ? 0.1F + 0.3F * best.restlessness : 0) +
                         (goal.opensBar ? 1.2F / ((bars + 2) * (bars + 3)) : 0) +
                         (best.chord - chord <= fewChords ? 0.05F
                          : bars < 2                      ? 0.005F
                                                          : 0);
    const float sudden = 10.5F - 6.5F * best.restlessness - (endsBar ? 1.5F : 0);
    return std::lerp(sudden, std::min(sudden, costOfPausedRestart), pause) - std::log(chance + 1e-12F);
}

/// From 0 to 1, which it is where the key comes `fullPause` seconds late.
float ScoreFollower::pauseBefore(double time, double fullPause) const
{
    if (m_beam.empty())
        return 0;
    const Hypothesis& best = m_beam.front();
    const double expected =
        best.chord + 1 == m_score.chords.size()
            ? -fullPause / 2
            : (m_score.chords[best.chord + 1].time - m_score.chords[best.chord].time) * std::exp(best.logPace);
    return static_cast<float>(std::clamp(1.5 * (time - m_lastPress - slowing * expected) / fullPause - 0.5, 0.0, 1.0));
}

void ScoreFollower::addStarts(Continuations& continuations, const Hypothesis& best, double time) const
{
    const float stopping = m_beam.empty()
                               ? 0
                               : m_caution * std::lerp(costOfSuddenRestart * (1 - std::min(m_surprise, 1.0F) / 2),
                                                       costOfPausedRestart, pauseBefore(time, fullStop));
    const float pause = pauseBefore(time, breath);
    const auto costAt = [&](std::uint32_t chord) {
        const float anywhere = stopping + costOfStartAt(chord);
        return m_beam.empty() || time - m_lastPress < timeToTurn ? anywhere
                                                                 : std::min(anywhere, costOfGoingBackTo(chord, pause));
    };
    continuations.addRestarts(best, 0, costAt);
    Hypothesis other = best;
    other.keysSinceShift = 0;
    for (const KeyShift shift : {KeyShift(), m_shift})
        if (std::exchange(other.shift, shift) != shift && shift != best.shift)
            continuations.addRestarts(other, 0, [&](std::uint32_t chord) {
                return costAt(chord) + (shift == m_shift ? 0 : costOfPausedRestart);
            });

    // Where nothing has fitted for a while, the player may have started elsewhere on a shifted keyboard.
    constexpr float lost = 0.7F;
    if (m_surprise < lost || m_keysSinceStop > 2 * keysToSettle)
        return;
    for (const auto& [shift, cost] : shiftsFrom(best.shift)) {
        other.shift = shift;
        if (shift.right == shift.left)
            continuations.addRestarts(other, 0, [&, more = cost](std::uint32_t chord) {
                return more + costOfSuddenRestart / 2 + costOfStartAt(chord);
            });
    }
}

void ScoreFollower::addShifts(Continuations& continuations, const Hypothesis& best) const
{
    constexpr float wellExplained = 3.5F;
    if (continuations.leastCost() < wellExplained && !m_beam.empty())
        return;
    // A hand may go astray at any time. A keyboard is shifted during a stop, and mostly before the first key.
    constexpr std::uint32_t firstKeys = 3;
    for (const auto& [shift, cost] : shiftsFrom(best.shift))
        if (shift.right != shift.left || shift == KeyShift() || m_keysSinceStop < firstKeys)
            continuations.addShifted(best, 0, shift, m_beam.empty() ? 0.4F * cost : cost);
}

bool ScoreFollower::isTrilling(double time, int key) const
{
    constexpr double lately = 0.4;
    const auto isRecent = [&](int other) {
        return other >= 0 && other <= highestKey && m_struckAt[static_cast<std::size_t>(other)] > time - lately;
    };
    return isRecent(key) && std::ranges::any_of(std::array{key - 2, key - 1, key + 1, key + 2}, isRecent);
}

std::optional<Placement> ScoreFollower::press(double time, int key)
{
    if (m_score.chords.empty() || key < 0 || key > highestKey)
        return std::nullopt;
    time = m_beam.empty() ? time : std::max(time, m_lastPress);
    m_keysSinceStop = m_beam.empty() || pauseBefore(time, fullStop) == 1 ? 0 : m_keysSinceStop + 1;
    std::vector<Hypothesis> candidates;
    Continuations continuations(m_score, {time, key, isTrilling(time, key), pauseBefore(time, breath)},
                                m_caution * beamWidth, candidates);
    const Hypothesis from = !m_beam.empty()
                                ? m_beam.front()
                                : Hypothesis{.struck = ~std::uint64_t{0} << m_score.chords[m_expected].keys.size(),
                                             .arrived = time,
                                             .logPace = m_logPace,
                                             .paceVariance = 0.5F,
                                             .chord = m_expected,
                                             .origin = m_expected,
                                             .shift = m_shift};
    if (m_beam.empty())
        continuations.addFrom(from, 0);
    for (std::uint32_t index = 0; index < m_beam.size(); ++index)
        continuations.addFrom(m_beam[index], index);
    addShifts(continuations, from);
    addStarts(continuations, from, time);
    keepBest(candidates);
    favourPlaceAtHand();
    m_lastPress = time;
    m_struckAt[static_cast<std::size_t>(key)] = time;

    const Hypothesis& best = m_beam.front();
    if (barsBetween(from, best) > 2 * phraseBars && from.keys >= 4 * keysToSettle && m_keysSinceStop > keysToSettle &&
        !best.jumped)
        m_left = from.chord;
    Placement placement = placementOf(best);
    placement.confidence = confidence();
    if (best.keys >= keysToSettle) {
        m_expected = best.origin;
        m_logPace = best.logPace;
        m_settled = best.role == KeyRole::Written && m_surprise == 0 ? best.chord : m_settled;
    }
    if (best.keysSinceShift >= keysToSettle && m_surprise == 0)
        m_shift = best.shift;
    return placement;
}

/// Among places that sound the same, the one at hand wins unless it fits far worse: that of the account which was the
/// best, or of one which needs no leap across the piece.
void ScoreFollower::favourPlaceAtHand()
{
    constexpr float marginOfBest = 4;
    constexpr float marginOfStaying = 16;
    const Hypothesis& best = m_beam.front();
    const auto isAtHand = [&](const Hypothesis& each) {
        const int bars = barsBetween(each, best);
        const bool wasBest = each.parent == 0 && !each.restarted && each.cost < marginOfBest && bars > 0;
        const bool stayed = each.keys > best.keys + keysToSettle && each.cost < marginOfStaying && bars > phraseBars;
        return (wasBest || stayed) && each.role == KeyRole::Written && each.shift == best.shift &&
               m_score.goOnAlike(each.chord, best.chord);
    };
    if (const auto atHand = std::ranges::find_if(m_beam, isAtHand); atHand != m_beam.end())
        std::rotate(m_beam.begin(), atHand, atHand + 1);
}

int ScoreFollower::barsBetween(const Hypothesis& one, const Hypothesis& other) const
{
    return std::abs(int(m_score.chords[one.chord].bar) - int(m_score.chords[other.chord].bar));
}

double ScoreFollower::confidence() const
{
    constexpr std::uint32_t nearby = 2;
    const std::uint32_t best = m_beam.front().chord;
    double here = 0;
    double all = 0;
    for (const Hypothesis& hypothesis : m_beam) {
        const double weight = std::exp(-hypothesis.cost);
        all += weight;
        const bool isNear = hypothesis.chord + nearby >= best && hypothesis.chord <= best + nearby;
        here += isNear || m_score.goOnAlike(hypothesis.chord, best) ? weight : 0;
    }
    return here / all * std::exp(-m_surprise);
}

/// Of those that have come to the same state, the best stands for all.
void ScoreFollower::keepBest(std::vector<Hypothesis>& candidates)
{
    constexpr std::uint64_t recentKeys = 0xFFF;
    const float least = std::ranges::min(candidates, {}, &Hypothesis::cost).cost;
    std::vector<std::pair<float, std::uint32_t>> order;
    for (std::uint32_t index = 0; index < candidates.size(); ++index)
        if (candidates[index].cost <= least + m_caution * beamWidth)
            order.emplace_back(candidates[index].cost, index);
    std::ranges::sort(order);

    std::vector<std::uint64_t> seen(std::bit_ceil(4 * mostHypotheses));
    m_beam.clear();
    // Recent starts have room of their own, or a player who is lost in a thick passage would never be found.
    constexpr std::uint32_t youth = 16;
    constexpr std::size_t roomForOld = 2 * mostHypotheses / 3;
    std::size_t old = 0;
    std::size_t roomForShifts = mostHypotheses / 6;
    for (const auto& [cost, index] : order) {
        if (candidates[index].keys > youth && old >= roomForOld)
            continue;
        if (const KeyShift shift = candidates[index].shift; shift != m_shift && shift != KeyShift()) {
            if (roomForShifts == 0)
                continue;
            --roomForShifts;
        }
        const Hypothesis& candidate = candidates[index];
        const std::uint64_t state =
            mix(mix(candidate.chord, std::bit_cast<std::uint16_t>(candidate.shift)), candidate.struck & recentKeys) |
            1U;
        std::size_t slot = (state >> 1U) & (seen.size() - 1);
        while (seen[slot] != 0 && seen[slot] != state)
            slot = (slot + 1) & (seen.size() - 1);
        if (std::exchange(seen[slot], state) == 0) {
            m_beam.emplace_back(candidate).cost = cost - least;
            old += candidate.keys > youth ? 1 : 0;
        }
        if (m_beam.size() == mostHypotheses)
            break;
    }
    constexpr float usualSurprise = 2.5F;
    m_surprise = std::max(0.0F, 0.7F * m_surprise + 0.1F * (least - usualSurprise));
}

Placement ScoreFollower::placementOf(const Hypothesis& hypothesis) const
{
    return {hypothesis.role,
            m_score.keys[hypothesis.place].note,
            m_score.chords[hypothesis.chord].time,
            std::exp(hypothesis.logPace),
            1,
            hypothesis.restarted,
            hypothesis.jumped,
            hypothesis.shift};
}

std::vector<std::size_t> ScoreFollower::awaited() const
{
    std::vector<std::size_t> notes;
    std::size_t chord = m_beam.empty() ? m_expected : m_beam.front().chord + 1;
    if (m_loop && !m_beam.empty() && chord == m_score.chordFrom(m_loop->end))
        chord = m_score.chordFrom(m_loop->start);
    if (chord < m_score.chords.size())
        for (std::size_t place = m_score.chords[chord].keys.first; place < m_score.chords[chord].keys.last; ++place)
            notes.push_back(m_score.keys[place].note);
    return notes;
}

std::vector<Placement> ScoreFollower::align(const Piece& piece, std::span<const Note> played, PerHand<bool> hands,
                                            std::stop_token stop)
{
    // What lies this many keys back is decided, which keeps the memory small.
    constexpr std::size_t hindsight = 1500;
    ScoreFollower follower(piece, hands);
    follower.m_caution = caution;
    std::vector<Placement> placements(follower.m_score.chords.empty() ? 0 : played.size());
    std::deque<std::vector<Hypothesis>> beams;
    for (std::size_t next = 0; next < placements.size();) {
        throwIfStopped(stop);
        follower.press(played[next].onset, played[next].key());
        beams.push_back(follower.m_beam);
        if (++next < placements.size() && beams.size() < 2 * hindsight)
            continue;
        for (std::size_t back = 1, index = 0; back <= beams.size(); ++back) {
            const Hypothesis& hypothesis = beams[beams.size() - back][index];
            placements[next - back] = follower.placementOf(hypothesis);
            index = hypothesis.parent;
        }
        beams.erase(beams.begin(), beams.end() - static_cast<std::ptrdiff_t>(std::min(hindsight, beams.size())));
    }
    return placements;
}

} // namespace pollex
