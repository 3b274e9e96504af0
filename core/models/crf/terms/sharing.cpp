#include "core/models/crf/terms/sharing.h"

#include "core/models/crf/terms/breaths.h"
#include "core/models/crf/terms/shares.h"

#include <algorithm>
#include <cmath>

namespace pollex {

Sharing::Sharing(const Strokes& strokes, Surroundings alike)
{
    const Recurrences classes(strokes, alike);
    std::vector<std::uint32_t> next(strokes.size(), Recurrences::none);
    for (std::uint32_t n = 0; n < strokes.size(); ++n)
        if (const std::uint32_t previous = classes.previous()[n]; previous != Recurrences::none)
            next[previous] = n;

    std::vector<std::uint32_t> places;
    for (std::uint32_t n = 0; n < strokes.size(); ++n) {
        if (classes.firstLike(n) != n || next[n] == Recurrences::none)
            continue;
        places.clear();
        for (std::uint32_t place = n; place != Recurrences::none; place = next[place])
            places.push_back(place);
        const auto follows = [&](std::size_t place, std::size_t start) {
            return place == start + m_passages.back().length;
        };
        if (m_passages.empty() || !std::ranges::equal(places, startsOf(m_passages.back()), follows)) {
            m_passages.push_back({{m_starts.size(), m_starts.size() + places.size()}});
            m_starts.insert(m_starts.end(), places.begin(), places.end());
        }
        ++m_passages.back().length;
    }
}

std::span<const std::uint32_t> Sharing::startsOf(const Passage& passage) const
{
    return std::span(m_starts).subspan(passage.places.first, passage.places.size());
}

std::size_t Sharing::leaderOf(const Passage& passage, std::span<const Finger> draft,
                              std::span<const std::optional<Finger>> pins, const Shares& shares) const
{
    constexpr float unlikely = 0.01F;
    constexpr std::size_t reachOfPin = 2;
    const std::span<const PerFinger<float>> ofStroke = shares();
    std::vector<PerFinger<float>> fit(passage.length);
    for (const std::size_t start : startsOf(passage))
        for (std::size_t step = 0; step < passage.length; ++step)
            for (std::size_t finger = 0; finger < fingerCount; ++finger)
                fit[step][finger] += std::log(ofStroke[start + step][finger] + unlikely);

    const auto claimOf = [&](std::size_t start) {
        const auto near = pins.first(std::min(start + passage.length + reachOfPin, pins.size()))
                              .subspan(start - std::min(start, reachOfPin));
        float sum = 0;
        for (std::size_t step = 0; step < passage.length; ++step)
            sum += fit[step][indexOf(draft[start + step])];
        return std::pair(std::ranges::count_if(near, [](auto pin) { return pin.has_value(); }), sum);
    };
    return std::ranges::max(startsOf(passage), {}, claimOf);
}

std::vector<std::optional<Finger>>
Sharing::choose(std::span<const Finger> draft, std::span<const std::optional<Finger>> pins, const Shares& shares) const
{
    constexpr std::size_t reachOfChange = 4;
    std::vector<std::optional<Finger>> shared(draft.size());
    const auto share = [&](const Passage& passage, std::size_t leader, std::size_t step) {
        for (const std::size_t start : startsOf(passage))
            shared[start + step] = draft[leader + step];
    };

    std::vector<bool> disputed(draft.size());
    std::vector<std::size_t> leaders;
    for (const Passage& passage : m_passages) {
        const auto fingersAt = [&](std::size_t start) { return draft.subspan(start, passage.length); };
        const std::size_t first = startsOf(passage).front();
        const bool agree = std::ranges::all_of(startsOf(passage), [&](std::size_t start) {
            return std::ranges::equal(fingersAt(start), fingersAt(first));
        });
        const std::size_t leader = leaders.emplace_back(agree ? first : leaderOf(passage, draft, pins, shares));
        for (const std::size_t start : startsOf(passage))
            for (std::size_t step = 0; !agree && step < passage.length; ++step)
                disputed[start + step] = draft[start + step] != draft[leader + step];
    }

    // What is agreed next to a change must not come apart through it.
    const std::vector<bool> near = widened(disputed, reachOfChange);
    for (std::size_t place = 0; place < m_passages.size(); ++place)
        for (std::size_t step = 0; step < m_passages[place].length; ++step)
            if (std::ranges::any_of(startsOf(m_passages[place]), [&](std::size_t start) { return near[start + step]; }))
                share(m_passages[place], leaders[place], step);
    return shared;
}

void freeSplices(const Strokes& strokes, std::span<const Finger> draft, std::span<SharedFingers> choices)
{
    std::vector<bool> seams(draft.size());
    for (std::size_t n = 1; n < draft.size(); ++n) {
        if (std::ranges::none_of(choices, [&](const SharedFingers& shared) { return shared[n].has_value(); }))
            continue;
        const Step step(strokes[n - 1], strokes[n]);
        const auto isAwkward = [&](std::optional<Finger> from, std::optional<Finger> to) {
            return from && to && (shareOfHop(step, *from, *to) > 0 || step.crossesWithoutThumb(*from, *to));
        };
        bool isSpliced = false;
        for (const SharedFingers& before : choices)
            for (const SharedFingers& after : choices)
                isSpliced = isSpliced || isAwkward(before[n - 1], after[n]);
        if (isSpliced && strokes.isAlone(n - 1) && strokes.isAlone(n) && !isCutOff(strokes, n) &&
            !isAwkward(draft[n - 1], draft[n]))
            seams[n - 1] = seams[n] = true;
    }
    for (SharedFingers& shared : choices)
        for (std::size_t n = 0; n < shared.size(); ++n)
            if (seams[n])
                shared[n].reset();
}

std::vector<bool> widened(const std::vector<bool>& marked, std::size_t reach)
{
    std::vector<bool> wide(marked.size());
    for (std::size_t n = 0, done = 0; n < marked.size(); ++n)
        if (marked[n])
            for (done = std::max(done, n - std::min(n, reach)); done < std::min(n + reach + 1, marked.size()); ++done)
                wide[done] = true;
    return wide;
}

} // namespace pollex
