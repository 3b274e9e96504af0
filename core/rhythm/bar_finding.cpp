#include "core/rhythm/bar_finding.h"

#include "core/rhythm/barring_judge.h"
#include "core/rhythm/rhythm_model.h"
#include "core/rhythm/ticks.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace pollex {
namespace {

constexpr std::size_t longPassage = 400;
constexpr std::size_t shortPassage = 48;

/// Cuts the moments into even parts of at most that size.
std::vector<MomentSpan> passagesOf(std::span<const Moment> moments, std::size_t size)
{
    const std::size_t count = (moments.size() + size - 1) / size;
    std::vector<MomentSpan> passages;
    for (std::size_t n = 0; n < count; ++n) {
        const std::size_t first = n * moments.size() / count;
        passages.push_back({moments.subspan(first, (n + 1) * moments.size() / count - first), n == 0, n + 1 == count});
    }
    return passages;
}

struct JudgedBarring {
    Barring barring;
    double probability = 0;
};

std::vector<JudgedBarring> judge(const MomentSpan& passage, std::span<const double> scales,
                                 std::span<const TimeSignature> metres)
{
    const std::vector<Barring> barrings = plausibleBarrings(passage.moments, scales, metres);
    const std::vector<float> features = describeBarrings(passage, barrings);
    const BarringJudge verdict(RhythmModel::bundled().weights, features);
    std::vector<JudgedBarring> judged;
    judged.reserve(barrings.size());
    for (std::size_t n = 0; n < barrings.size(); ++n)
        judged.push_back({barrings[n], std::exp(verdict.logProbabilities()[n])});
    return judged;
}

/// A reader takes a quarter note for a beat that a foot can tap.
double oddnessOfTempo(double quartersPerMinute)
{
    const double deviation = std::log(quartersPerMinute / 98) / 0.33;
    return deviation * deviation / 2;
}

/// Each of some long passages votes for the bar lines, however they are written, and then for how they are written.
FoundBars likeliestBars(std::span<const Moment> moments, std::span<const double> scales,
                        std::span<const TimeSignature> metres)
{
    constexpr std::size_t mostPassages = 8;
    const std::vector<MomentSpan> passages = passagesOf(moments, longPassage);
    std::vector<JudgedBarring> votes;
    for (std::size_t n = 0; n < passages.size(); n += passages.size() / mostPassages + 1)
        std::ranges::copy_if(judge(passages[n], scales, metres), std::back_inserter(votes),
                             [](const JudgedBarring& vote) { return vote.probability > 1e-4; });
    const auto supportOfLines = [&](const JudgedBarring& candidate) {
        const Barring& one = candidate.barring;
        double support = 0;
        for (const auto& [other, probability] : votes)
            support += probability * (double(one.hasLinesOf(other)) + double(one.hasBarsAsLongAs(other)));
        return support;
    };
    const Barring lines = std::ranges::max(votes, {}, supportOfLines).barring;
    const auto supportOfWriting = [&](const JudgedBarring& candidate) {
        const Barring& one = candidate.barring;
        double support = 0;
        for (const auto& [other, probability] : votes)
            support += one.scale == other.scale && one.metre == other.metre ? probability : 0;
        return std::pair(one.hasLinesOf(lines), std::log(support) - oddnessOfTempo(averageTempo(moments) * one.scale));
    };
    double all = 0;
    double agreeing = 0;
    for (const auto& [other, probability] : votes) {
        const double doublings = std::log2(other.barTicks() / other.scale * lines.scale / lines.barTicks());
        agreeing += std::abs(doublings - std::round(doublings)) < 0.01 ? probability : 0;
        all += probability;
    }
    return {std::ranges::max(votes, {}, supportOfWriting).barring, {}, passages.size() > 1 && agreeing < 0.7 * all};
}

/// For each passage the chance of each phase.
using PhaseChances = std::vector<std::vector<double>>;

PhaseChances chancesOfPhases(std::span<const MomentSpan> passages, const Barring& barring)
{
    PhaseChances chances(passages.size(), std::vector<double>(std::size_t(barring.barTicks())));
    for (std::size_t n = 0; n < passages.size(); ++n)
        for (const auto& [other, probability] : judge(passages[n], {&barring.scale, 1}, {&barring.metre, 1}))
            chances[n][std::size_t(other.phase)] = probability;
    return chances;
}

/// The phase of each passage, by the Viterbi algorithm.
std::vector<int> followPhase(const PhaseChances& passages, const Barring& barring)
{
    constexpr double costOfShift = 4.5;
    constexpr double leastProbability = 2e-3;
    const auto phases = std::size_t(barring.barTicks());
    std::vector<std::vector<double>> scores;
    std::vector<double> best(phases);
    best[std::size_t(barring.phase)] = 2;
    for (const std::vector<double>& chances : passages) {
        const double shifted = std::ranges::max(best) - costOfShift;
        for (std::size_t phase = 0; phase < phases; ++phase)
            best[phase] = std::max(best[phase], shifted) + std::log1p(chances[phase] / leastProbability);
        scores.push_back(best);
    }
    std::vector<int> path(passages.size());
    for (std::size_t n = path.size(); n-- > 0;) {
        const auto top = std::ranges::max_element(scores[n]);
        const bool stays = n + 1 < path.size() && scores[n][std::size_t(path[n + 1])] >= *top - costOfShift;
        path[n] = stays ? path[n + 1] : int(top - scores[n].begin());
    }
    return path;
}

/// Where among the moments the accents pass from the bar lines of `before` to those at `phase`.
int placeOfShift(std::span<const Moment> moments, const Barring& before, int phase)
{
    const auto startsBar = [&](const Moment& moment, int at) {
        return (before.written(moment) - at) % before.barTicks() == 0;
    };
    double lead = 0;
    std::pair<double, int> best{-std::numeric_limits<double>::infinity(), before.written(moments.back())};
    for (const Moment& moment : moments) {
        const auto& accents = moment.accents;
        if (startsBar(moment, phase))
            best = std::max(best, {lead + accents[Moment::GapBefore], before.written(moment)});
        const double weight =
            2 + accents[Moment::Loud] + accents[Moment::Low] + accents[Moment::Long] + accents[Moment::NewChord];
        lead += weight * (int(startsBar(moment, before.phase)) - int(startsBar(moment, phase)));
    }
    return best.second;
}

} // namespace

FoundBars findBars(std::span<const Moment> moments, std::span<const double> scales,
                   std::span<const TimeSignature> metres)
{
    // A few notes tell nothing of a metre.
    if (constexpr std::size_t fewest = 7; moments.size() < fewest) {
        const auto oddness = [&](double scale) {
            const auto isOffBeat = [&](const Moment& moment) {
                return std::lround((moment.ticks - moments[0].ticks) * scale) % 12 != 0;
            };
            return double(std::ranges::count_if(moments, isOffBeat)) + oddnessOfTempo(averageTempo(moments) * scale);
        };
        Barring plain{scales.empty() ? std::ranges::min(writableScales(moments), {}, oddness) : scales[0],
                      metres.empty() ? TimeSignature() : metres[0]};
        plain.phase = plain.written(moments[0]) % plain.barTicks();
        return {plain};
    }
    const std::vector<double> usualScales = writableScales(moments);
    FoundBars found =
        likeliestBars(moments, scales.empty() ? usualScales : scales, metres.empty() ? commonMetres() : metres);
    const std::vector<MomentSpan> passages = passagesOf(moments, shortPassage);
    const PhaseChances chances = chancesOfPhases(passages, found.barring);
    const std::vector<int> phases = followPhase(chances, found.barring);
    if (moments.size() <= longPassage && std::ranges::count(phases, phases.front()) == std::ssize(phases))
        return found;
    found.barring.phase = phases.front();
    for (std::size_t n = 1; n < phases.size(); ++n)
        if (phases[n] != phases[n - 1])
            found.shifts.push_back({placeOfShift({passages[n - 1].moments.begin(), passages[n].moments.end()},
                                                 {found.barring.scale, found.barring.metre, phases[n - 1]}, phases[n]),
                                    phases[n]});

    // Below this, more bar lines are wrong than right. A few bars seldom tell which half of a long one comes first.
    constexpr double leastChance = 0.6;
    double sum = 0;
    const int bar = found.barring.barTicks();
    const bool hasHalves = bar == 4 * found.barring.beatTicks();
    for (std::size_t n = 0; n < phases.size(); ++n)
        sum +=
            chances[n][std::size_t(phases[n])] + (hasHalves ? chances[n][std::size_t((phases[n] + bar / 2) % bar)] : 0);
    found.isDoubtful = found.isDoubtful || (moments.size() > longPassage && sum < leastChance * double(phases.size()));
    return found;
}

std::optional<UnmarkedPickup> findUnmarkedPickup(std::span<const Moment> moments, TimeSignature metre)
{
    constexpr std::size_t fewest = 12;
    if (moments.size() < fewest)
        return std::nullopt;
    const std::vector<JudgedBarring> judged =
        judge(passagesOf(moments, longPassage).front(), std::array{1.0}, {&metre, 1});
    const auto pickupOf = [&](const JudgedBarring& one) {
        return ticks::within(one.barring.phase - one.barring.written(moments.front()), one.barring.barTicks());
    };
    const JudgedBarring best = std::ranges::max(judged, {}, &JudgedBarring::probability);
    const auto none = std::ranges::find(judged, 0, pickupOf);
    const double chanceOfNone = none == judged.end() ? 0 : none->probability;
    if (chanceOfNone > 0.2)
        return std::nullopt;
    return UnmarkedPickup{pickupOf(best), best.probability > 0.9 && chanceOfNone < 0.02};
}

} // namespace pollex
