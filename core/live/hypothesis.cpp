#include "core/live/hypothesis.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace pollex {
namespace {

// In units of log probability.
constexpr float costOfExtra = 8;
constexpr float costOfWrongKey = 5;
constexpr float costOfFarKey = 7;
constexpr float costOfStray = 5.5F;
constexpr float costOfStutter = 5;
constexpr float costOfSlowStutter = 3.5F;
constexpr float costOfOrnament = 2;
constexpr float costOfSkip = 2;
constexpr float costOfLateness = 1.5F;
constexpr float costOfJump = 0.3F;
constexpr float mostCostOfTiming = 5;
constexpr float costOfGoingOnAfterPause = 2.5F;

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

Hypothesis childOf(Hypothesis hypothesis, std::uint32_t index)
{
    constexpr float calming = 0.993F;
    hypothesis.parent = index;
    hypothesis.restarted = hypothesis.jumped = false;
    ++hypothesis.keys;
    hypothesis.keysSinceShift = static_cast<std::uint8_t>(std::min(hypothesis.keysSinceShift + 1, 255));
    // A passage that comes again in another key or octave is likelier than a shifted keyboard.
    hypothesis.cost += hypothesis.shift == KeyShift() || hypothesis.keysSinceShift > 100 ? 0 : 0.1F;
    hypothesis.restlessness *= calming;
    return hypothesis;
}

} // namespace

Continuations::Continuations(const FollowedScore& score, const Press& press, float width,
                             std::vector<Hypothesis>& found)
    : m_score(score), m_press(press), m_width(width), m_found(found)
{
}

template <typename Visit>
void Continuations::forEachMeant(int key, KeyShift shift, Visit visit)
{
    for (const Hand hand : bothHands) {
        if (const int written = key - shift[hand]; written >= 0 && written <= highestKey)
            visit(written, shift.right == shift.left ? std::nullopt : std::optional(hand));
        if (shift.right == shift.left)
            return;
    }
}

void Continuations::add(const Hypothesis& hypothesis)
{
    m_least = std::min(m_least, hypothesis.cost);
    if (hypothesis.cost <= m_least + m_width)
        m_found.push_back(hypothesis);
}

void Continuations::addFrom(const Hypothesis& hypothesis, std::uint32_t index)
{
    const Hypothesis from = childOf(hypothesis, index);
    addMatches(from, m_press.key, KeyRole::Written, 0);
    const FollowedScore::Chord& chord = m_score.chords[from.chord];
    std::pair<float, KeyRole> aside{costOfExtra, KeyRole::Extra};
    forEachMeant(m_press.key, from.shift, [&](int written, std::optional<Hand>) {
        if (chord.ornaments[static_cast<std::size_t>(written)])
            aside = {costOfOrnament, KeyRole::Ornament};
        else if (m_press.trills || m_score.isNear(written, from.chord))
            aside = std::min(aside, {costOfStray, KeyRole::Stray});
    });
    Hypothesis next = from;
    next.cost += aside.first;
    next.role = aside.second;
    next.place = static_cast<std::uint32_t>(chord.keys.first);
    add(next);
    for (const int slip : {-2, -1, 1, 2})
        if (from.cost + costOfWrongKey <= m_least + m_width / 2)
            addMatches(from, m_press.key + slip, KeyRole::Wrong, costOfWrongKey);
    for (const int slip : {-12, -4, -3, 3, 4, 12})
        if (from.cost + costOfFarKey <= m_least + m_width / 5)
            addMatches(from, m_press.key + slip, KeyRole::Wrong, costOfFarKey);
}

void Continuations::addShifted(const Hypothesis& hypothesis, std::uint32_t index, KeyShift shift, float cost)
{
    Hypothesis from = childOf(hypothesis, index);
    from.shift = shift;
    from.keysSinceShift = 0;
    addMatches(from, m_press.key, KeyRole::Written, cost);
}

void Continuations::addMatches(const Hypothesis& from, int key, KeyRole role, float cost)
{
    forEachMeant(key, from.shift,
                 [&](int written, std::optional<Hand> hand) { addMatchesOf(from, written, hand, role, cost); });
}

void Continuations::addMatchesOf(const Hypothesis& from, int written, std::optional<Hand> hand, KeyRole role,
                                 float cost)
{
    const auto fits = [&](std::uint32_t place) { return !hand || m_score.keys[place].hand == hand; };
    const std::vector<std::uint32_t>& places = m_score.placesOf[static_cast<std::size_t>(written)];
    const auto end = static_cast<std::uint32_t>(m_score.chords[from.chord].keys.last);
    const auto ahead = std::ranges::lower_bound(places, end);
    for (auto after = ahead; after != places.begin() && ahead - after < 2 && end - after[-1] <= remembered; --after)
        if (fits(after[-1]))
            addStaying(from, after[-1], role, cost);

    Hypothesis next = from;
    next.role = role;
    next.cost += cost;
    const std::ptrdiff_t tries = role == KeyRole::Written ? 3 : 1;
    for (auto place = ahead; place != places.end() && place - ahead < tries && *place < end + lookAhead; ++place)
        if (fits(*place))
            addAdvancing(next, *place, from.chord + 1, 0, {});

    next.cost += costOfJump;
    next.jumped = true;
    for (auto jump = std::ranges::lower_bound(m_score.jumps, from.chord, {}, &FollowedScore::Jump::from);
         jump != m_score.jumps.end() && m_score.chords[jump->from].keys.last < end + lookAhead / 2; ++jump) {
        const std::size_t start = m_score.chords[jump->to].keys.first;
        if (const auto place = std::ranges::lower_bound(places, start);
            place != places.end() && *place < start + lookAhead / 2 && fits(*place))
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
        next.cost += m_press.time - from.arrived > 0.25 && key.chord == from.chord ? costOfSlowStutter : costOfStutter;
        if (cost == 0 && key.chord + 1 >= from.chord)
            add(next);
        return;
    }
    const double behind = (chord.time - m_score.chords[key.chord].time) * std::exp(from.logPace);
    next.role = role;
    next.struck |= bit;
    next.missed[key.hand] = 0;
    next.cost += cost + costOfTiming(deviation(m_press.time - from.arrived + behind / 2, 0), 3 * timingVariance);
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
    const float off = deviation(m_press.time - next.arrived, expected);
    const float variance = timingVariance + weight * weight * next.paceVariance;
    const float gain = weight * next.paceVariance / (variance + off * off / 4);
    next.cost +=
        std::min(costOfTiming(off, variance), std::lerp(mostCostOfTiming, costOfGoingOnAfterPause, m_press.pause));
    next.logPace = std::clamp(next.logPace + gain * off, -3.0F, 3.0F);
    next.paceVariance = next.paceVariance * (1 - gain * weight) + paceDrift * weight;

    const std::size_t passed = reached.keys.last - m_score.chords[firstChord].keys.first;
    const std::uint64_t before = firstChord == next.chord + 1 ? next.struck : ~std::uint64_t{0};
    next.struck = (passed < remembered ? before << passed : 0) | std::uint64_t{1} << (reached.keys.last - 1 - place);
    next.chord = key.chord;
    next.place = place;
    next.arrived = m_press.time;
    add(next);
}

void Continuations::addRestarts(const Hypothesis& from, std::uint32_t index,
                                const std::function<float(std::uint32_t)>& costAt)
{
    const auto restartAt = [&](std::uint32_t place) {
        const FollowedScore::Key& key = m_score.keys[place];
        const IndexRange chord = m_score.chords[key.chord].keys;
        Hypothesis next = childOf(from, index);
        next.cost += costAt(key.chord);
        next.struck = ~std::uint64_t{0} << chord.size() | std::uint64_t{1} << (chord.last - 1 - place);
        next.arrived = m_press.time;
        next.chord = key.chord;
        next.place = place;
        next.role = KeyRole::Written;
        next.restarted = true;
        next.missed[key.hand] = 0;
        // Striking a chord again is no new start.
        if (key.chord != from.chord) {
            next.paceVariance = freshPaceVariance;
            next.origin = key.chord;
            next.keys = 0;
            next.restlessness = key.chord < from.chord ? std::lerp(from.restlessness, 1.0F, 0.6F) : from.restlessness;
        }
        add(next);
    };
    forEachMeant(m_press.key, from.shift, [&](int written, std::optional<Hand> hand) {
        for (const std::uint32_t place : m_score.placesOf[static_cast<std::size_t>(written)])
            if (!hand || m_score.keys[place].hand == hand)
                restartAt(place);
    });
}

} // namespace pollex
