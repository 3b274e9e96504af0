#include "core/rhythm/bar_lattice.h"

#include "core/rhythm/ticks.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace pollex {
namespace {

constexpr float chanceOfOddBar = 2e-6F;
constexpr float mostChanceOfSlip = 0.9F;
constexpr float worthOfUnwritablePlace = 0.1F;
constexpr float leastChance = 1e-18F; ///< Keeps clear of the slow denormal numbers.

/// Calls `link` with each place of a bar and the one that is `advance` further on.
void forEachPlace(std::size_t places, int advance, const auto& link)
{
    const auto shift = std::size_t(ticks::within(advance, int(places)));
    for (std::size_t from = 0; from < places - shift; ++from)
        link(from, from + shift);
    for (std::size_t to = 0; to < shift; ++to)
        link(to + places - shift, to);
}

/// Returns what their sum was.
float normalise(std::span<float> chances)
{
    const float sum = std::reduce(chances.begin(), chances.end());
    for (float& chance : chances)
        chance /= sum;
    return sum;
}

/// How likely a step is to have been meant where another was heard, up to a factor. Players mostly take time.
float likelihoodOfSlip(int meant, int heard)
{
    const float ratio = float(std::min(meant, heard) + 2) / float(std::max(meant, heard) + 2);
    return meant < heard ? ratio * ratio : 0.7F * ratio * ratio * ratio;
}

} // namespace

BarLattice::BarLattice(std::span<const Moment> moments, const Answers& answers, const Barring& barring, Steps steps)
    : m_moments(moments), m_answers(answers), m_barring(barring), m_steps(steps)
{
    for (int place = 0; place < barring.barTicks(); ++place)
        m_levels.push_back(barring.levelOf(place));
}

std::vector<BarLattice::Move> BarLattice::movesTo(std::size_t moment) const
{
    constexpr double widestChord = 0.1;
    const int heard = m_barring.written(m_moments[moment]) - m_barring.written(m_moments[moment - 1]);
    const int beat = m_barring.beatTicks();
    const float slip = m_steps == Steps::Heard ? std::exp(m_answers.at(moment, question::slipped)) : 0;
    std::vector<Move> moves;
    moves.reserve(24);
    if (m_steps == Steps::Heard) {
        const auto offer = [&](int step) {
            if (step != heard && step >= 0 && std::ranges::count(moves, step, &Move::step) == 0)
                moves.push_back({step, step, likelihoodOfSlip(step, heard)});
        };
        for (const int value : {3, 4, 6, 8, 12, 18, 24, 36, 48})
            if (value < 3 * heard)
                offer(value);
        for (const int change : {-3 * beat, -2 * beat, -beat, -12, -6, 6, 12, beat})
            if (std::abs(change) < heard)
                offer(heard + change);
        if (m_moments[moment].seconds - m_moments[moment - 1].seconds < widestChord)
            offer(0);
        float sum = 0;
        for (const Move& move : moves)
            sum += move.chance;
        for (Move& move : moves)
            move.chance *= slip / sum;
    }
    moves.push_back({heard, heard, 1 - std::min(slip, mostChanceOfSlip)});
    for (int skipped = beat; skipped < m_barring.barTicks(); skipped += beat)
        moves.push_back({heard, heard + skipped, chanceOfOddBar});
    return moves;
}

BarLattice::Chances BarLattice::start(std::optional<int> firstPlace) const
{
    constexpr float favourOfDownbeat = 3;
    Chances chances(m_levels.size(), firstPlace ? 0 : 1);
    const int favoured = firstPlace.value_or(0);
    chances[std::size_t(favoured)] = favoured == 0 ? favourOfDownbeat : 1;
    return chances;
}

BarLattice::Chances BarLattice::moved(const Chances& chances, std::size_t moment, int direction) const
{
    Chances next(chances.size(), leastChance);
    for (const Move move : movesTo(moment))
        forEachPlace(next.size(), direction * move.advance,
                     [&](std::size_t from, std::size_t to) { next[to] += move.chance * chances[from]; });
    return next;
}

double BarLattice::weigh(Chances& chances, std::size_t moment) const
{
    std::array<float, std::size_t(Level::Count)> weights{};
    for (std::size_t level = 0; level < weights.size(); ++level)
        weights[level] = std::exp(worthOfLevel * m_answers.at(moment, question::level.first + level));
    weights[std::size_t(Level::Unwritable)] *= worthOfUnwritablePlace;
    for (std::size_t place = 0; place < chances.size(); ++place)
        chances[place] *= weights[std::size_t(m_levels[place])];
    return std::log(normalise(chances));
}

double BarLattice::evidence(std::optional<int> firstPlace) const
{
    Chances chances = start(firstPlace);
    double sum = weigh(chances, 0);
    for (std::size_t moment = 1; moment < m_moments.size(); ++moment) {
        chances = moved(chances, moment, 1);
        sum += weigh(chances, moment);
    }
    return sum;
}

std::vector<Placing> BarLattice::bestPath(std::optional<int> firstPlace) const
{
    const std::size_t places = m_levels.size();
    std::vector<std::uint8_t> bestMoves(m_moments.size() * places);
    Chances chances = start(firstPlace);
    weigh(chances, 0);
    for (std::size_t moment = 1; moment < m_moments.size(); ++moment) {
        Chances next(places);
        const std::vector<Move> moves = movesTo(moment);
        for (std::size_t index = 0; index < moves.size(); ++index) {
            forEachPlace(places, moves[index].advance, [&](std::size_t from, std::size_t to) {
                if (const float chance = moves[index].chance * chances[from];
                    chance > std::max(next[to], leastChance)) {
                    next[to] = chance;
                    bestMoves[moment * places + to] = static_cast<std::uint8_t>(index);
                }
            });
        }
        chances = std::move(next);
        weigh(chances, moment);
    }
    std::vector<Placing> path(m_moments.size());
    int place = int(std::ranges::max_element(chances) - chances.begin());
    for (std::size_t moment = path.size() - 1; moment > 0; --moment) {
        const Move move = movesTo(moment)[bestMoves[moment * places + std::size_t(place)]];
        path[moment] = {move.step, std::exchange(place, ticks::within(place - move.advance, int(places)))};
    }
    path[0].place = place;
    return path;
}

std::vector<BarLattice::Chances> BarLattice::chancesOfPlaces(std::optional<int> firstPlace) const
{
    std::vector<Chances> all{start(firstPlace)};
    weigh(all.back(), 0);
    for (std::size_t moment = 1; moment < m_moments.size(); ++moment)
        weigh(all.emplace_back(moved(all.back(), moment, 1)), moment);
    Chances behind(m_levels.size(), 1);
    for (std::size_t moment = all.size() - 1; moment > 0; --moment) {
        weigh(behind, moment);
        behind = moved(behind, moment, -1);
        std::ranges::transform(all[moment - 1], behind, all[moment - 1].begin(), std::multiplies());
        normalise(all[moment - 1]);
    }
    return all;
}

} // namespace pollex
