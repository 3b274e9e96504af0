#include "core/live/hypothesis.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace pollex {
namespace {

// In units of log probability.
constexpr float costOfExtra = 8;
constexpr float costOfWrongKey = 5;
constexpr float costOfStray = 5.5F;
constexpr float costOfStutter = 5;
constexpr float costOfOrnament = 2;
constexpr float costOfSkip = 2;
constexpr float costOfLateness = 1.5F;
constexpr float costOfJump = 0.3F;
constexpr float mostCostOfTiming = 5;

// A time between keys is judged by the logarithm of its ratio to the expected one, each with `jitter` seconds added.
constexpr double jitter = 0.04;
constexpr float timingVariance = 0.16F;
constexpr float paceDrift = 0.01F;
constexpr float freshPaceVariance = 0.5F;
constexpr std::uint32_t remembered = 64; ///< The bits of `Hypothesis::struck`.
constexpr std::uint32_t lookAhead = 40;  ///< In keys of the score.
constexpr int keysToFallSilent = 5;

float deviation(double elapsed, double expected)
{
    return std::log(static_cast<float>((elapsed + jitter) / (expected + jitter)));
}

/// Student's t, since players now and then take any time at all.
float costOfTiming(float off, float variance)
{
    return std::min(1.5F * std::log1p(off * off / (2 * variance)), mostCostOfTiming);
}

} // namespace

Continuations::Continuations(const FollowedScore& score, double time, int key, bool trilling, float width,
                             std::vector<Hypothesis>& found)
    : m_score(score), m_time(time), m_key(key), m_trilling(trilling), m_width(width), m_found(found)
{
}

void Continuations::add(const Hypothesis& hypothesis)
{
    m_least = std::min(m_least, hypothesis.cost);
    if (hypothesis.cost <= m_least + m_width)
        m_found.push_back(hypothesis);
}

void Continuations::addFrom(const Hypothesis& hypothesis, std::uint32_t index)
{
    Hypothesis from = hypothesis;
    from.parent = index;
    from.restarted = from.jumped = false;
    ++from.keys;
    addMatches(from, m_key, KeyRole::Written, 0);
    const FollowedScore::Chord& chord = m_score.chords[from.chord];
    Hypothesis aside = from;
    std::tie(aside.role, aside.cost) =
        chord.ornaments[static_cast<std::size_t>(m_key)]  ? std::pair(KeyRole::Ornament, costOfOrnament)
        : m_trilling || m_score.isNear(m_key, from.chord) ? std::pair(KeyRole::Stray, costOfStray)
                                                          : std::pair(KeyRole::Extra, costOfExtra);
    aside.cost += from.cost;
    aside.place = static_cast<std::uint32_t>(chord.keys.first);
    add(aside);
    for (const int slip : {-2, -1, 1, 2})
        if (m_key + slip >= 0 && m_key + slip <= highestKey && from.cost + costOfWrongKey <= m_least + m_width / 2)
            addMatches(from, m_key + slip, KeyRole::Wrong, costOfWrongKey);
}

void Continuations::addMatches(const Hypothesis& from, int key, KeyRole role, float cost)
{
    const std::vector<std::uint32_t>& places = m_score.placesOf[static_cast<std::size_t>(key)];
    const auto end = static_cast<std::uint32_t>(m_score.chords[from.chord].keys.last);
    const auto ahead = std::ranges::lower_bound(places, end);
    for (auto after = ahead; after != places.begin() && ahead - after < 2 && end - after[-1] <= remembered; --after)
        addStaying(from, after[-1], role, cost);

    Hypothesis next = from;
    next.role = role;
    next.cost += cost;
    const std::ptrdiff_t tries = role == KeyRole::Written ? 3 : 1;
    for (auto place = ahead; place != places.end() && place - ahead < tries && *place < end + lookAhead; ++place)
        addAdvancing(next, *place, from.chord + 1, 0, {});

    next.cost += costOfJump;
    next.jumped = true;
    for (auto jump = std::ranges::lower_bound(m_score.jumps, from.chord, {}, &FollowedScore::Jump::from);
         jump != m_score.jumps.end() && m_score.chords[jump->from].keys.last < end + lookAhead / 2; ++jump) {
        const std::size_t start = m_score.chords[jump->to].keys.first;
        if (const auto place = std::ranges::lower_bound(places, start);
            place != places.end() && *place < start + lookAhead / 2)
            addAdvancing(next, *place, jump->to, jump->shift, m_score.keysBetween(from.chord + 1, jump->from + 1));
    }
}

/// A key of the present chord, or one that comes late.
void Continuations::addStaying(const Hypothesis& from, std::uint32_t place, KeyRole role, float cost)
{
    const FollowedScore::Key& key = m_score.keys[place];
    const FollowedScore::Chord& chord = m_score.chords[from.chord];
    const std::uint64_t bit = std::uint64_t{1} << (chord.keys.last - 1 - place);
    Hypothesis next = from;
    next.place = place;
    if ((from.struck & bit) != 0) {
        next.role = KeyRole::Stray;
        next.cost += costOfStutter;
        if (role == KeyRole::Written && key.chord + 1 >= from.chord)
            add(next);
        return;
    }
    const double behind = (chord.time - m_score.chords[key.chord].time) * std::exp(from.logPace);
    next.role = role;
    next.struck |= bit;
    next.missed[key.hand] = 0;
    next.cost += cost + costOfTiming(deviation(m_time - from.arrived + behind / 2, 0), 3 * timingVariance);
    // A key that comes late has been paid for as one left out.
    if (key.chord < from.chord)
        next.cost += costOfLateness + static_cast<float>(behind) -
                     (from.missed[key.hand] < keysToFallSilent ? costOfSkip / 2 : -costOfSkip);
    add(next);
}

void Continuations::addAdvancing(Hypothesis next, std::uint32_t place, std::uint32_t firstChord, double shift,
                                 PerHand<int> skipped)
{
    const FollowedScore::Key& key = m_score.keys[place];
    const FollowedScore::Chord& left = m_score.chords[next.chord];
    const FollowedScore::Chord& reached = m_score.chords[key.chord];
    const PerHand<int> between = m_score.keysBetween(firstChord, key.chord);
    for (std::size_t own = left.keys.first; own < left.keys.last; ++own)
        skipped[m_score.keys[own].hand] += (next.struck >> (left.keys.last - 1 - own) & 1U) == 0 ? 1 : 0;
    for (const Hand hand : bothHands) {
        const int count = skipped[hand] + between[hand];
        const int missed = std::min(next.missed[hand] + count, keysToFallSilent);
        next.cost += costOfSkip * static_cast<float>(hand == key.hand && next.missed[hand] < keysToFallSilent
                                                         ? count
                                                         : missed - next.missed[hand]);
        next.cost += hand == key.hand && next.missed[hand] == keysToFallSilent ? 2 * costOfSkip : 0;
        next.missed[hand] = static_cast<std::uint8_t>(hand == key.hand ? 0 : missed);
    }
    if (next.cost > m_least + m_width)
        return;

    // A Kalman filter follows the pace. Short times say little about it, and a pause says nothing.
    const double expected = std::max(reached.time + shift - left.time, 0.0) * std::exp(next.logPace);
    const auto weight = static_cast<float>(expected / (expected + jitter));
    const float off = deviation(m_time - next.arrived, expected);
    const float variance = timingVariance + weight * weight * next.paceVariance;
    const float gain = weight * next.paceVariance / (variance + off * off / 4);
    next.cost += costOfTiming(off, variance);
    next.logPace = std::clamp(next.logPace + gain * off, -3.0F, 3.0F);
    next.paceVariance = next.paceVariance * (1 - gain * weight) + paceDrift * weight;

    const std::size_t passed = reached.keys.last - m_score.chords[firstChord].keys.first;
    const std::uint64_t before = firstChord == next.chord + 1 ? next.struck : ~std::uint64_t{0};
    next.struck = (passed < remembered ? before << passed : 0) | std::uint64_t{1} << (reached.keys.last - 1 - place);
    next.chord = key.chord;
    next.place = place;
    next.arrived = m_time;
    add(next);
}

void Continuations::addRestarts(const Hypothesis& from, std::uint32_t index,
                                const std::function<float(std::uint32_t)>& costAt)
{
    for (const std::uint32_t place : m_score.placesOf[static_cast<std::size_t>(m_key)]) {
        const FollowedScore::Key& key = m_score.keys[place];
        const IndexRange chord = m_score.chords[key.chord].keys;
        Hypothesis next{.struck = ~std::uint64_t{0} << chord.size() | std::uint64_t{1} << (chord.last - 1 - place),
                        .arrived = m_time,
                        .cost = from.cost + costAt(key.chord),
                        .logPace = from.logPace,
                        .paceVariance = freshPaceVariance,
                        .chord = key.chord,
                        .origin = key.chord,
                        .missed = from.missed,
                        .role = KeyRole::Written,
                        .restarted = true,
                        .place = place,
                        .parent = index};
        next.missed[key.hand] = 0;
        add(next);
    }
}

} // namespace pollex
