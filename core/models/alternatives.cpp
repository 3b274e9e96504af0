#include "core/models/alternatives.h"

#include "core/models/excerpt.h"

#include <algorithm>

namespace pollex {

// Lawler's method: the fingerings that are left after the best are split into sets by where they first depart from it,
// and the next best is the best of one of those sets.
std::vector<Alternative> findAlternatives(const Estimator& model, std::span<const Note> notes,
                                          std::span<const Pin> pins, const AlternativesQuery& query,
                                          std::stop_token stop)
{
    constexpr std::size_t context = 40;
    const Excerpt excerpt(notes, query.hand, query.passage, context, query.size);
    const std::vector<Pin> pinned =
        pins.empty() ? std::vector<Pin>(excerpt.indices.size()) : gather(pins, excerpt.indices);
    std::vector<std::size_t> inside;
    for (std::size_t n = 0; n < excerpt.indices.size(); ++n)
        if (query.passage.contains(excerpt.indices[n]))
            inside.push_back(n);
    if (inside.empty())
        return {};

    struct Candidate {
        std::vector<FingerSet> allowed;
        HandEstimate best;
    };
    const auto decoder = model.prepare(excerpt.part, stop);
    std::vector<Candidate> open;
    const auto consider = [&](const std::vector<FingerSet>& allowed) {
        open.push_back({allowed, decoder->best({pinned, allowed}, stop)});
    };
    consider(std::vector(pinned.size(), FingerSet::all()));
    const double top = open.front().best.score;

    std::vector<Alternative> found;
    // Notes in unison share a finger, so that a set may have nothing new; the rounds are bounded all the same.
    for (std::size_t round = 0; round < 3 * query.count && found.size() < query.count && !open.empty(); ++round) {
        const auto next = std::ranges::max_element(open, {}, [](const Candidate& one) { return one.best.score; });
        auto [allowed, best] = std::move(*next);
        open.erase(next);
        if (top - best.score > forbidden / 2)
            break;
        std::vector<Finger> fingers = gather(best.fingers, inside);
        if (std::ranges::find(found, fingers, &Alternative::fingers) != found.end())
            continue;
        found.push_back({gather(excerpt.indices, inside), std::move(fingers), top - best.score});
        for (const std::size_t n : inside) {
            if (pinned[n] || found.size() == query.count)
                continue;
            allowed[n] = allowed[n].without(best.fingers[n]);
            if (!allowed[n].empty())
                consider(allowed);
            allowed[n] = FingerSet::only(best.fingers[n]);
        }
    }
    return found;
}

} // namespace pollex
