#include "core/analysis/match_rates.h"

#include <algorithm>
#include <limits>

namespace pollex {
namespace {

/// The share of the marks among `notes` that the estimate matches.
std::optional<double> simpleRate(const Fingering& estimate, const Fingering& reference,
                                 std::span<const std::size_t> notes)
{
    double marked = 0;
    double matched = 0;
    for (const std::size_t note : notes) {
        marked += reference[note] ? 1 : 0;
        matched += reference[note].strikesLike(estimate[note]) ? 1 : 0;
    }
    return marked > 0 ? std::optional(matched / marked) : std::nullopt;
}

/// E_rec of appendix A, with C_rec = C_sub = 1. A reference that is silent on a note is left at no cost.
double recombinationCost(const Fingering& estimate, std::span<const Fingering> references,
                         std::span<const std::size_t> notes)
{
    constexpr double impossible = std::numeric_limits<double>::infinity();
    std::vector<double> costs(references.size(), 0);
    std::vector<double> next(references.size());
    for (const std::size_t note : notes) {
        for (std::size_t to = 0; to < references.size(); ++to) {
            const Touch& touch = references[to][note];
            next[to] = impossible;
            for (std::size_t from = 0; touch && from < references.size(); ++from) {
                const Touch& other = references[from][note];
                if (from == to || !other)
                    next[to] = std::min(next[to], costs[from]);
                else if (other.strikesLike(touch))
                    next[to] = std::min(next[to], costs[from] + 1);
            }
            next[to] += touch.strikesLike(estimate[note]) ? 0 : 1;
        }
        const double least = std::ranges::min(next);
        for (std::size_t to = 0; to < references.size(); ++to)
            costs[to] = references[to][note] ? next[to] : least;
    }
    return std::ranges::min(costs);
}

} // namespace

std::optional<MatchRates> matchRates(const Fingering& estimate, std::span<const Fingering> references)
{
    MatchRates rates;
    std::vector<std::size_t> marked;
    PerHand<std::vector<std::size_t>> ofHand;
    for (std::size_t note = 0; note < estimate.size(); ++note) {
        const auto marking = std::ranges::find_if(references, [&](const Fingering& one) { return bool(one[note]); });
        if (marking == references.end())
            continue;
        marked.push_back(note);
        ofHand[(estimate[note] ? estimate : *marking)[note].hand()].push_back(note);
        const auto matches = [&](const Fingering& one) { return one[note].strikesLike(estimate[note]); };
        rates.soft += std::ranges::any_of(references, matches) ? 1 : 0;
    }
    if (marked.empty())
        return std::nullopt;

    double voices = 0;
    for (const Fingering& reference : references) {
        const auto rate = simpleRate(estimate, reference, marked);
        rates.general += rate.value_or(0);
        voices += rate ? 1 : 0;
    }
    for (const Hand hand : bothHands) {
        const auto count = static_cast<double>(ofHand[hand].size());
        double best = 0;
        for (const Fingering& reference : references)
            best = std::max(best, simpleRate(estimate, reference, ofHand[hand]).value_or(0));
        rates.highest += best * count;
        rates.recombination += count - recombinationCost(estimate, references, ofHand[hand]);
    }
    const auto total = static_cast<double>(marked.size());
    return MatchRates{rates.general / voices, rates.highest / total, rates.soft / total, rates.recombination / total};
}

MatchRates meanOf(std::span<const MatchRates> rates)
{
    MatchRates mean;
    for (const MatchRates& one : rates)
        for (const auto measure :
             {&MatchRates::general, &MatchRates::highest, &MatchRates::soft, &MatchRates::recombination})
            mean.*measure += one.*measure / static_cast<double>(rates.size());
    return mean;
}

} // namespace pollex
