#include "core/models/crf/potentials.h"

#include "core/models/crf/finger_row.h"
#include "core/music/keyboard.h"

namespace pollex {
namespace {

enum class Link : std::uint8_t { Chord, Held, Legato, Detached };

constexpr int widestRise = 18;
constexpr std::size_t lags = 2;
constexpr std::size_t pairs = fingerCount * fingerCount;
constexpr std::size_t triples = fingerCount * pairs;
constexpr std::size_t links = 4;
constexpr std::size_t colourings = 4;
constexpr std::size_t rises = 2 * widestRise + 1;
constexpr std::size_t pairWeights = lags * links * rises * colourings * pairs;
/// A leap or a step down, a repeated key, a step or a leap up.
constexpr std::size_t contours = 5;
constexpr int levelContour = 2;
constexpr double widestStep = 2.5;
constexpr std::size_t textures = 2; ///< Single notes, or chords.
constexpr std::size_t tripleWeights = textures * contours * contours * triples;

// The prior, in units of log probability.
constexpr double costOfStretch = 0.5;   ///< For each semitone past comfort,
constexpr double widestStretch = 6;     ///< up to this many.
constexpr float costOfOtherSize = 1.5F; ///< For each semitone that a hand must stretch more than a medium one.
constexpr double costOfSharedFinger = 4;
constexpr double costOfCrossedChord = 8;
constexpr double bondAcrossRest = 0.3; ///< The share of the costs that is left after a rest.

std::size_t pairRow(std::size_t lag, Link link, int rise, std::size_t colouring)
{
    const auto riseIndex = static_cast<std::size_t>(std::clamp(rise, -widestRise, widestRise)) + widestRise;
    return ((((lag - 1) * links + static_cast<std::size_t>(link)) * rises + riseIndex) * colourings + colouring) *
           pairs;
}

/// Nothing where the hand has not played `lag` strokes yet.
std::optional<std::size_t> pairRow(const Strokes& strokes, std::size_t n, std::size_t lag)
{
    constexpr double leastRest = 0.18;
    if (n < lag)
        return std::nullopt;
    const Stroke& from = strokes[n - lag];
    const Stroke& to = strokes[n];
    Link link = Link::Legato;
    if (from.chord == to.chord)
        link = Link::Chord;
    else if (from.offset > to.onset + 2 * holdTolerance)
        link = Link::Held;
    else if (strokes[n - 1].offset < to.onset - leastRest)
        link = Link::Detached;
    return pairRow(lag, link, to.key - from.key, (isBlack(from.key) ? 2U : 0U) + (isBlack(to.key) ? 1U : 0U));
}

std::size_t tripleRow(const Strokes& strokes, std::size_t n)
{
    const auto contour = [&](std::size_t to) {
        return static_cast<std::size_t>(
            to == 0 || to > n ? levelContour
                              : bucket(strokes[to].key - strokes[to - 1].key, {-widestStep, -0.5, 0.5, widestStep}));
    };
    const bool chordal = n < 2 || strokes[n].chord - strokes[n - 2].chord < 2;
    return (((chordal ? contours : 0) + contour(n - 1)) * contours + contour(n)) * triples;
}

/// The data come from hands of unknown size, taken as medium. A leap is as far for every hand, hence the cap. So that
/// the cap does not favour fingers that reach less, a small hand pays for them at least what it pays for a wider pair.
double extraStretch(int rise, Finger from, Finger to, HandSize size)
{
    constexpr double leap = 3;
    const auto extra = [&](Finger one, Finger other, int interval) {
        return std::min(size.stretch(one, other, interval), leap) -
               std::min(HandSize::medium().stretch(one, other, interval), leap);
    };
    double most = extra(from, to, rise);
    const bool opens = rise * (numberOf(to) - numberOf(from)) > 0;
    for (const Finger inner : allFingers)
        for (const Finger outer : allFingers)
            if (const bool wider = opens ? inner <= std::min(from, to) && outer >= std::max(from, to)
                                         : inner == Finger::Thumb && outer == Finger::Little;
                wider && rise != 0 && size.semitones() < HandSize::medium().semitones())
                most = std::max(most, extra(inner, outer, std::abs(rise)));
    return most;
}

double bondOf(std::size_t lag, Link link)
{
    const bool together = link == Link::Chord || link == Link::Held;
    return (together ? 1 : 1 / static_cast<double>(lag * lag)) * (link == Link::Detached ? bondAcrossRest : 1);
}

double priorCost(std::size_t lag, Link link, int rise, Finger from, Finger to)
{
    const bool together = link == Link::Chord || link == Link::Held;
    const double bond = bondOf(lag, link);
    double cost = bond * costOfStretch * std::min(HandSize::medium().stretch(from, to, rise), widestStretch);
    if (rise != 0 && from == to && (lag == 1 || together))
        cost += together ? costOfSharedFinger : bond;
    if (link == Link::Chord && from > to)
        cost += costOfCrossedChord;
    return cost;
}

/// Shaped like the pair tables.
template <typename Cost>
std::vector<float> tabulate(Cost costOf)
{
    std::vector<float> costs(pairWeights);
    for (const std::size_t lag : {1U, 2U})
        for (const Link link : {Link::Chord, Link::Held, Link::Legato, Link::Detached})
            for (int rise = -widestRise; rise <= widestRise; ++rise)
                for (std::size_t pair = 0; pair < pairs; ++pair) {
                    const double cost =
                        costOf(lag, link, rise, allFingers[pair / fingerCount], allFingers[pair % fingerCount]);
                    for (std::size_t colouring = 0; colouring < colourings; ++colouring)
                        costs[pairRow(lag, link, rise, colouring) + pair] = static_cast<float>(cost);
                }
    return costs;
}

} // namespace

SizeCosts::SizeCosts(HandSize size)
{
    if (size != HandSize::medium())
        m_costs = tabulate([size](std::size_t lag, Link link, int rise, Finger from, Finger to) {
            return bondOf(lag, link) * extraStretch(rise, from, to, size);
        });
}

void SizeCosts::charge(const Strokes& strokes, std::size_t n, float weight, StepScores& scores) const
{
    if (m_costs.empty())
        return;
    for (const std::size_t lag : {1U, 2U})
        if (const auto row = pairRow(strokes, n, lag))
            for (std::size_t pair = 0; pair < pairs; ++pair)
                (lag == 1 ? scores.near : scores.far)[pair] -= weight * m_costs[*row + pair];
}

Potentials::Potentials(Encoder encoder, HandSize size)
    : m_encoder(std::move(encoder)), m_firstTable(m_encoder.weightCount()), m_sizeCosts(size)
{
}

std::size_t Potentials::weightCount() const
{
    return m_firstTable + pairWeights + tripleWeights;
}

StepScores Potentials::score(std::span<const float> weights, const Strokes& strokes, std::size_t n,
                             std::span<const float> output) const
{
    static const std::vector<float> prior = tabulate(priorCost);
    StepScores scores{.triples = static_cast<std::uint32_t>(m_firstTable + pairWeights + tripleRow(strokes, n))};
    const auto fill = [&](std::size_t lag, std::array<float, pairs>& ofPairs, FingerRow ofFingers) {
        const std::optional<std::size_t> row = pairRow(strokes, n, lag);
        for (std::size_t first = 0; first < pairs; first += fingerCount) {
            FingerRow sum = ofFingers + FingerRow::at(&output[fingerCount + (lag - 1) * pairs + first]);
            if (row)
                sum =
                    sum + (FingerRow::at(&weights[m_firstTable + *row + first]) - FingerRow::at(&prior[*row + first]));
            sum.put(&ofPairs[first]);
        }
    };
    fill(1, scores.near, FingerRow::at(output.data()));
    fill(2, scores.far, {});
    m_sizeCosts.charge(strokes, n, costOfOtherSize, scores);
    return scores;
}

std::vector<StepScores> Potentials::scoreAll(std::span<const float> weights, const StrokeFeatures& features,
                                             std::stop_token stop) const
{
    const Strokes& strokes = features.strokes();
    std::vector<StepScores> scores;
    scores.reserve(strokes.size());
    m_encoder.run(
        weights, strokes.size(), [&](IndexRange range) { return features.describe(range); },
        [&](std::size_t n, std::span<const float> output) { scores.push_back(score(weights, strokes, n, output)); },
        stop);
    return scores;
}

void Potentials::backward(const StepScores& byScore, const Strokes& strokes, std::size_t n, std::span<float> byOutput,
                          std::span<float> gradient) const
{
    for (std::size_t pair = 0; pair < pairs; ++pair) {
        byOutput[pair % fingerCount] += byScore.near[pair];
        byOutput[fingerCount + pair] += byScore.near[pair];
        byOutput[fingerCount + pairs + pair] += byScore.far[pair];
    }
    for (const std::size_t lag : {1U, 2U})
        if (const auto row = pairRow(strokes, n, lag))
            for (std::size_t pair = 0; pair < pairs; ++pair)
                gradient[m_firstTable + *row + pair] += (lag == 1 ? byScore.near : byScore.far)[pair];
}

} // namespace pollex
