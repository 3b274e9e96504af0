#include "core/rhythm/bar_finding.h"

#include "core/rhythm/rhythm_model.h"
#include "core/rhythm/ticks.h"

#include <algorithm>
#include <cmath>

namespace pollex {
namespace {

/// A reader takes a quarter note for a beat that a foot can tap.
double oddnessOfTempo(double quartersPerMinute)
{
    const double deviation = std::log(quartersPerMinute / 98) / 0.4;
    return deviation * deviation / 2;
}

/// Writes the same bars with values twice as long, where a quarter note would else be too slow to count.
void makeReadable(FoundBars& found, std::span<const Moment> moments)
{
    constexpr double slowest = 56;
    const auto [scale, metre] = found.barring;
    const bool isThreeEight = metre == TimeSignature{3, 8};
    if (averageTempo(moments) * scale >= slowest || !(isThreeEight || metre == TimeSignature{2, 4}))
        return;
    found.barring = {2 * scale, {isThreeEight ? 3 : 4, 4}};
    for (Placing& placing : found.path)
        placing = {2 * placing.step, 2 * placing.place};
}

/// The answers for a player who stresses the first beat of each bar. The network cannot rely on that, since many do
/// not.
Answers withStressedBars(Answers answers, std::span<const float> cues)
{
    constexpr float worthOfStress = 1.5F;
    constexpr float usualStress = 1;
    for (std::size_t n = 0; n < answers.moments(); ++n)
        answers.values[n * question::outputs + question::answerFor(Level::Bar)] +=
            worthOfStress / worthOfLevel * usualStress * (cues[n * cuesOfAMoment + cueOfLoudness] - usualStress / 2);
    return answers;
}

/// What the bundled network says, as it is and for a player who stresses the bars.
std::array<Answers, 2> askNetwork(const Piece& piece, std::span<const Moment> moments)
{
    const std::vector<float> cues = cuesOf(piece, moments);
    const MetreNetwork network(RhythmModel::bundled().weights, moments, cues);
    return {network.answers(), withStressedBars(network.answers(), cues)};
}

/// How many of the moments in a stretch are expected to be where the path has them.
double expectedRight(const FoundBars& found, std::span<const Moment> moments, const Answers& answers,
                     IndexRange stretch, std::optional<int> firstPlace = {})
{
    const Barring& barring = found.barring;
    // Four beats that are counted from the third still read well.
    const int half = barring.barTicks() / 2;
    const double worthOfOtherHalf = barring.levelOf(half) == Level::HalfBar ? 0.5 : 0;
    const Answers part = answers.within(stretch);
    const BarLattice lattice(moments.subspan(stretch.first, stretch.size()), part, barring, Steps::Heard);
    double right = 0;
    for (std::size_t n = stretch.first; const BarLattice::Chances& chances : lattice.chancesOfPlaces(firstPlace)) {
        const int place = found.path[n++].place;
        right +=
            chances[std::size_t(place)] + worthOfOtherHalf * chances[std::size_t((place + half) % barring.barTicks())];
    }
    return right;
}

void judge(FoundBars& found, std::span<const Moment> moments, const Answers& answers)
{
    constexpr std::size_t fewBars = 50; // In moments.
    const std::size_t count = moments.size();
    const auto shareOf = [&](double right) {
        const double benefitOfDoubt = std::min(double(count), 100.0); // So many more moments count as right.
        return (right + benefitOfDoubt) / (double(count) + benefitOfDoubt);
    };
    found.confidence = shareOf(expectedRight(found, moments, answers, {0, count}, found.path.front().place));
    const std::size_t stretches = std::max<std::size_t>(count / fewBars, 1);
    double right = 0;
    for (std::size_t n = 0; n < stretches; ++n)
        right += expectedRight(found, moments, answers, {n * count / stretches, (n + 1) * count / stretches});
    found.clarity = shareOf(right);
}

} // namespace

std::vector<Candidate> candidatesOf(std::span<const Moment> moments, const Answers& answers, const BarSearch& search)
{
    constexpr std::size_t mostCandidates = 6;
    std::array<double, question::outputs> sums{};
    for (std::size_t moment = 0; moment < moments.size(); ++moment)
        for (std::size_t output = 0; output < sums.size(); ++output)
            sums[output] += answers.at(moment, output);

    const std::vector<double> scales = search.scale ? std::vector{*search.scale}
                                       : search.steps == Steps::Certain
                                           ? writableScales(moments)
                                           : std::vector(usualScales.begin(), usualScales.end());
    std::vector<Candidate> candidates;
    for (const double scale : scales) {
        for (const TimeSignature metre : search.metres) {
            Candidate& candidate =
                candidates.emplace_back(Candidate{{scale, metre}, -oddnessOfTempo(averageTempo(moments) * scale)});
            for (const std::size_t output : question::answersFor(candidate.barring))
                candidate.score += worthOfBarring * sums[output];
        }
    }
    std::ranges::stable_sort(candidates, std::greater(), &Candidate::score);
    candidates.resize(std::min(candidates.size(), mostCandidates));
    return candidates;
}

FoundBars findBars(const Piece& piece, std::span<const Moment> moments, const BarSearch& search)
{
    const auto firstPlaceIn = [&](const Barring& barring) -> std::optional<int> {
        if (!search.pickup)
            return std::nullopt;
        return ticks::within(-int(std::lround(*search.pickup * 4 * ticks::quarter / barring.metre.beatType)),
                             barring.barTicks());
    };
    const std::array<Answers, 2> readings = askNetwork(piece, moments);
    Candidate best{.score = -std::numeric_limits<double>::infinity()};
    const Answers* answers = readings.data();
    for (const auto& [barring, prior] : candidatesOf(moments, readings.front(), search)) {
        for (const Answers& reading : readings) {
            const double score =
                prior + BarLattice(moments, reading, barring, search.steps).evidence(firstPlaceIn(barring));
            if (score > best.score) {
                best = {barring, score};
                answers = &reading;
            }
        }
    }
    FoundBars found{best.barring,
                    BarLattice(moments, *answers, best.barring, search.steps).bestPath(firstPlaceIn(best.barring))};
    if (search.steps == Steps::Heard)
        judge(found, moments, *answers);
    if (!search.scale && search.metres.size() > 1 && !search.pickup)
        makeReadable(found, moments);
    return found;
}

std::optional<UnmarkedPickup> findUnmarkedPickup(const Piece& piece, TimeSignature metre)
{
    constexpr std::size_t fewest = 12;
    constexpr std::size_t opening = 60; // Later on, a long run of syncopation could outweigh it.
    constexpr double leadToSuspect = 2; // As log odds.
    constexpr double leadToBeSure = 7;
    const Barring barring{1, metre};
    std::vector<Moment> moments = momentsOf(piece);
    if (moments.size() < fewest || barring.barTicks() <= ticks::quarter)
        return std::nullopt;
    moments.resize(std::min(moments.size(), 2 * opening));
    const Answers answers = askNetwork(piece, moments).front();
    moments.resize(std::min(moments.size(), opening));
    const BarLattice lattice(moments, answers, barring, Steps::Certain);
    const int place = lattice.bestPath().front().place;
    const double lead = lattice.evidence(place) - lattice.evidence(0);
    if (lead < leadToSuspect)
        return std::nullopt;
    const int pickup = barring.barTicks() - place;
    const int finestValue = pickup < ticks::quarter ? ticks::quarter / 4 : ticks::quarter / 2;
    const bool isPlain = pickup <= place && pickup % finestValue == 0;
    return UnmarkedPickup{pickup, isPlain && lead > leadToBeSure};
}

} // namespace pollex
