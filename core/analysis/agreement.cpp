#include "core/analysis/agreement.h"

#include "core/analysis/statistics.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <utility>

namespace pollex {
namespace {

double binomial(std::size_t from, std::size_t chosen)
{
    double ways = chosen <= from ? 1 : 0;
    for (std::size_t n = 0; n < chosen && ways > 0; ++n)
        ways *= double(from - n) / double(n + 1);
    return ways;
}

int codeOf(const Touch& touch)
{
    return numberOf(touch.finger()) * (touch.hand() == Hand::Right ? 1 : -1);
}

void tally(std::vector<double>& counts, std::size_t choices)
{
    counts.resize(std::max(counts.size(), choices));
    ++counts[choices - 1];
}

void toShares(std::vector<double>& counts)
{
    const double total = std::reduce(counts.begin(), counts.end());
    for (double& count : counts)
        count /= total;
}

/// The mean at each place: over the lists that reach it or, if `padded`, over all that are not empty.
std::vector<double> meanLists(std::span<const Agreement> pieces, std::vector<double> Agreement::* list, bool padded)
{
    std::vector<double> means;
    for (std::size_t place = 0;; ++place) {
        double sum = 0;
        double reaching = 0;
        double filled = 0;
        for (const Agreement& piece : pieces) {
            sum += place < (piece.*list).size() ? (piece.*list)[place] : 0;
            reaching += place < (piece.*list).size() ? 1 : 0;
            filled += (piece.*list).empty() ? 0 : 1;
        }
        if (reaching == 0)
            return means;
        means.push_back(sum / (padded ? filled : reaching));
    }
}

} // namespace

std::optional<Agreement> measureAgreement(std::span<const Fingering> fingerings)
{
    const std::size_t players = fingerings.size();
    if (players < 2)
        return std::nullopt;

    // Of the groups of j who marked a note, those agree that lie within the users of one finger.
    Agreement result;
    std::vector<double> groups(players + 1);
    std::vector<double> agreeing(players + 1);
    PerHand<std::optional<std::size_t>> before;
    for (std::size_t note = 0; note < fingerings.front().size(); ++note) {
        std::map<int, std::size_t> users;
        std::size_t marking = 0;
        std::optional<Hand> hand;
        for (const Fingering& fingering : fingerings) {
            if (fingering[note]) {
                ++users[codeOf(fingering[note])];
                ++marking;
                hand = hand.value_or(fingering[note].hand());
            }
        }
        for (std::size_t j = 2; j <= marking; ++j) {
            groups[j] += binomial(marking, j);
            for (const auto& [code, count] : users)
                agreeing[j] += binomial(count, j);
        }
        if (marking < players) {
            before = {};
            continue;
        }
        tally(result.noteChoices, users.size());
        if (const auto earlier = std::exchange(before[*hand], note)) {
            std::set<std::pair<int, int>> pairs;
            for (const Fingering& fingering : fingerings)
                pairs.emplace(codeOf(fingering[*earlier]), codeOf(fingering[note]));
            tally(result.pairChoices, pairs.size());
        }
    }
    for (std::size_t j = 2; j <= players && groups[j] > 0; ++j)
        result.amongPlayers.push_back(agreeing[j] / groups[j]);
    if (result.amongPlayers.empty())
        return std::nullopt;
    toShares(result.noteChoices);
    toShares(result.pairChoices);

    for (std::size_t player = 0; player < players; ++player) {
        std::vector<Fingering> others(fingerings.begin(), fingerings.end());
        others.erase(others.begin() + static_cast<std::ptrdiff_t>(player));
        for (Fingering& other : others)
            for (std::size_t note = 0; note < other.size(); ++note)
                other[note] = fingerings[player][note] ? other[note] : Touch();
        result.players.push_back(matchRates(fingerings[player], others));
    }
    return result;
}

Agreement meanOf(std::span<const Agreement> pieces)
{
    Agreement mean{meanLists(pieces, &Agreement::amongPlayers, false),
                   meanLists(pieces, &Agreement::noteChoices, true),
                   meanLists(pieces, &Agreement::pairChoices, true),
                   {}};
    for (const Agreement& piece : pieces)
        mean.players.emplace_back(humanRates(piece));
    return mean;
}

MatchRates humanRates(const Agreement& agreement)
{
    std::vector<MatchRates> rates;
    for (const auto& player : agreement.players)
        if (player)
            rates.push_back(*player);
    return meanOf(rates);
}

double PowerLaw::at(double players) const
{
    return scale * std::pow(players, exponent);
}

std::optional<PowerLaw> fitPowerLaw(std::span<const double> amongPlayers)
{
    std::vector<double> logPlayers;
    std::vector<double> logRates;
    for (std::size_t place = 0; place < amongPlayers.size() && amongPlayers[place] > 0; ++place) {
        logPlayers.push_back(std::log(double(place + 2)));
        logRates.push_back(std::log(amongPlayers[place]));
    }
    const auto line = fitLine(logPlayers, logRates);
    return line ? std::optional(PowerLaw{std::exp(line->intercept), line->slope}) : std::nullopt;
}

std::optional<double> independentRate(double ofTwo, std::size_t players)
{
    if (ofTwo < 0.5)
        return std::nullopt;
    const double omega = (1 + std::sqrt(2 * ofTwo - 1)) / 2;
    return std::pow(omega, players) + std::pow(1 - omega, players);
}

} // namespace pollex
