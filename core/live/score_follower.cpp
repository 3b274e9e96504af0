#include "core/live/score_follower.h"

#include "core/support/errors.h"
#include "core/support/random.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <deque>
#include <utility>

namespace pollex {
namespace {

constexpr std::size_t mostHypotheses = 300;
constexpr double slowing = 1.5; ///< A key that takes this many times as long as expected is not yet a stop.

// In units of log probability. With hindsight, a start elsewhere can wait for more evidence.
constexpr float beamWidth = 45;
constexpr float costOfSuddenRestart = 24;
constexpr float costOfPausedRestart = 2;
constexpr float caution = 1.6F;

} // namespace

std::size_t barOf(const Placement& placement, const Piece& piece)
{
    return placement.role == KeyRole::Extra || piece.bars.empty()
               ? 0
               : barAt(piece.bars, piece.notes[placement.note].beat()) + 1;
}

ScoreFollower::ScoreFollower(const Piece& piece, PerHand<bool> hands, std::optional<TimeSpan> loop)
    : m_score(piece, hands, loop), m_loop(loop)
{
}

void ScoreFollower::expect(double time)
{
    m_beam.clear();
    m_surprise = 0;
    m_expected = m_score.chordFrom(time) < m_score.chords.size() ? m_score.chordFrom(time) : 0;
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
    chance += (chord == m_expected ? 0.2F : 0) + (chord == 0 ? 0.1F : 0);
    return -std::log(chance);
}

float ScoreFollower::costOfStopping(double time) const
{
    constexpr double shortestStop = 0.7;
    const Hypothesis& best = m_beam.front();
    if (best.chord + 1 == m_score.chords.size())
        return time - m_lastPress > shortestStop ? costOfPausedRestart : costOfSuddenRestart / 2;
    const double expected =
        (m_score.chords[best.chord + 1].time - m_score.chords[best.chord].time) * std::exp(best.logPace);
    const double stopped = std::clamp((time - m_lastPress - slowing * expected) / shortestStop - 0.5, 0.0, 1.0);
    return std::lerp(costOfSuddenRestart, costOfPausedRestart, static_cast<float>(stopped));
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
    std::vector<Hypothesis> candidates;
    Continuations continuations(m_score, time, key, isTrilling(time, key), m_caution * beamWidth, candidates);
    for (std::uint32_t index = 0; index < m_beam.size(); ++index)
        continuations.addFrom(m_beam[index], index);
    if (m_beam.empty()) {
        // The first key may be a wrong one.
        const std::size_t keys = m_score.chords[m_expected].keys.size();
        continuations.addFrom({.struck = ~std::uint64_t{0} << keys,
                               .arrived = time,
                               .cost = 2,
                               .paceVariance = 0.5F,
                               .chord = m_expected,
                               .origin = m_expected},
                              0);
    }
    const float stopping = m_beam.empty() ? 0 : m_caution * costOfStopping(time);
    continuations.addRestarts(m_beam.empty() ? Hypothesis() : m_beam.front(), 0,
                              [&](std::uint32_t chord) { return stopping + costOfStartAt(chord); });
    keepBest(candidates);
    m_lastPress = time;
    m_struckAt[static_cast<std::size_t>(key)] = time;

    const Hypothesis& best = m_beam.front();
    constexpr std::uint32_t nearby = 2;
    double here = 0;
    double all = 0;
    for (const Hypothesis& hypothesis : m_beam) {
        const double weight = std::exp(-hypothesis.cost);
        all += weight;
        here += hypothesis.chord + nearby >= best.chord && hypothesis.chord <= best.chord + nearby ? weight : 0;
    }
    Placement placement = placementOf(best);
    placement.confidence = here / all * std::exp(-m_surprise);
    constexpr std::uint32_t keysToSettle = 12;
    if (best.keys >= keysToSettle)
        m_expected = best.origin;
    return placement;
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
    for (const auto& [cost, index] : order) {
        const std::uint64_t state = mix(candidates[index].chord, candidates[index].struck & recentKeys) | 1U;
        std::size_t slot = (state >> 1U) & (seen.size() - 1);
        while (seen[slot] != 0 && seen[slot] != state)
            slot = (slot + 1) & (seen.size() - 1);
        if (std::exchange(seen[slot], state) == 0)
            m_beam.emplace_back(candidates[index]).cost = cost - least;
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
            hypothesis.jumped};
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
