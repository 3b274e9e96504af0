#include "core/models/crf/echo.h"

#include "core/models/network/features.h"
#include "core/music/recurrences.h"

namespace pollex {
namespace {

constexpr auto ways = std::to_array<Surroundings>({
    {Likeness::Keys, 0, 0},
    {Likeness::Keys, 1, 1},
    {Likeness::Keys, 2, 0},
    {Likeness::Keys, 0, 2},
    {Likeness::Keys, 3, 3},
    {Likeness::Shape, 1, 1},
    {Likeness::Shape, 0, 3},
    {Likeness::Shape, 2, 2},
    {Likeness::Contour, 1, 2},
    {Likeness::Contour, 3, 0},
    {Likeness::Contour, 3, 4},
});

constexpr std::size_t distances = 4;
constexpr std::uint32_t none = Recurrences::none;

} // namespace

const std::size_t Echoes::weightCount = ways.size() * distances;

Echoes::Echoes(const Strokes& strokes)
{
    for (const Surroundings way : ways)
        m_previous.push_back(Recurrences(strokes, way).previous());
}

std::vector<PerFinger<float>> Echoes::bonus(std::span<const std::optional<Finger>> pins,
                                            std::span<const float> weights) const
{
    std::vector<PerFinger<float>> sums(pins.size());
    forEach(pins, [&](std::size_t stroke, Finger finger, std::size_t weight) {
        sums[stroke][indexOf(finger)] += weights[weight];
    });
    return sums;
}

void Echoes::addCarried(std::span<const std::optional<Finger>> pins, std::span<PerFinger<float>> sums,
                        std::size_t longestFigure, float weight) const
{
    for (std::size_t way = 0; way < ways.size(); ++way) {
        if (ways[way].likeness != Likeness::Keys || ways[way].before + ways[way].after != 2)
            continue;
        std::vector<std::optional<Finger>> carried(pins.begin(), pins.end());
        for (std::size_t n = 0; n < pins.size(); ++n) {
            const std::uint32_t previous = m_previous[way][n];
            if (!pins[n] && previous != none && n - previous <= longestFigure && carried[previous]) {
                carried[n] = carried[previous];
                sums[n][indexOf(*carried[n])] += weight;
            }
        }
    }
}

std::vector<PerFinger<float>> Echoes::surprises(std::span<const std::optional<Finger>> pins,
                                                std::span<const PerFinger<float>> expected) const
{
    struct Class {
        PerFinger<float> surplus{};
        float pins = 2; ///< With two that are no surprise, so that a lone pin is not taken for a habit.
    };
    std::vector<PerFinger<float>> sums(pins.size());
    std::vector<std::size_t> places(pins.size());
    std::vector<Class> classes;
    for (const std::vector<std::uint32_t>& previous : m_previous) {
        classes.clear();
        for (std::size_t n = 0; n < pins.size(); ++n) {
            places[n] = previous[n] == none ? classes.size() : places[previous[n]];
            Class& own = previous[n] == none ? classes.emplace_back() : classes[places[n]];
            if (!pins[n])
                continue;
            ++own.pins;
            for (const Finger finger : allFingers)
                own.surplus[indexOf(finger)] += float(finger == pins[n]) - expected[n][indexOf(finger)];
        }
        for (std::size_t n = 0; n < pins.size(); ++n)
            for (std::size_t finger = 0; finger < fingerCount && !pins[n]; ++finger)
                sums[n][finger] += classes[places[n]].surplus[finger] / classes[places[n]].pins;
    }
    return sums;
}

void Echoes::forEach(std::span<const std::optional<Finger>> pins,
                     const std::function<void(std::size_t, Finger, std::size_t)>& hear) const
{
    std::vector<std::uint32_t> nearest;
    for (std::size_t way = 0; way < ways.size(); ++way) {
        const std::vector<std::uint32_t>& previous = m_previous[way];
        const auto listen = [&](std::uint32_t n) {
            if (pins[n]) {
                nearest[n] = n;
            } else if (const std::uint32_t pin = nearest[n]; pin != none) {
                const int distance = bucket(pin > n ? pin - n : n - pin, {8, 32, 160});
                hear(n, *pins[pin], way * distances + static_cast<std::size_t>(distance));
            }
        };
        nearest.assign(pins.size(), none);
        for (std::uint32_t n = 0; n < pins.size(); ++n) {
            if (previous[n] != none)
                nearest[n] = nearest[previous[n]];
            listen(n);
        }
        nearest.assign(pins.size(), none);
        for (auto n = static_cast<std::uint32_t>(pins.size()); n-- > 0;) {
            listen(n);
            if (previous[n] != none)
                nearest[previous[n]] = nearest[n];
        }
    }
}

} // namespace pollex
