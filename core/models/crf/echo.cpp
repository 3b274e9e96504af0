#include "core/models/crf/echo.h"

#include "core/models/network/features.h"
#include "core/music/keyboard.h"
#include "core/support/random.h"

#include <bit>
#include <limits>

namespace pollex {
namespace {

enum class Likeness : std::uint8_t {
    SameKeys,
    SameShape,   ///< The same steps on the keyboard, and the same colour under this finger.
    SameContour, ///< Steps, skips and leaps in the same directions, as in a sequence.
};

struct Way {
    Likeness likeness;
    int before;
    int after;
};

constexpr std::array ways{
    Way{Likeness::SameKeys, 0, 0},    Way{Likeness::SameKeys, 1, 1},    Way{Likeness::SameKeys, 2, 0},
    Way{Likeness::SameKeys, 0, 2},    Way{Likeness::SameKeys, 3, 3},    Way{Likeness::SameShape, 1, 1},
    Way{Likeness::SameShape, 0, 3},   Way{Likeness::SameShape, 2, 2},   Way{Likeness::SameContour, 1, 2},
    Way{Likeness::SameContour, 3, 0}, Way{Likeness::SameContour, 3, 4},
};

constexpr std::size_t distances = 4;
constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

std::uint64_t classOf(const Strokes& strokes, std::size_t n, Way way)
{
    const Stroke& stroke = strokes[n];
    const IndexRange chord = strokes.chords[stroke.chord];
    std::uint64_t hash = mix(chord.size(), n - chord.first);
    if (way.likeness != Likeness::SameContour)
        hash = mix(hash, way.likeness == Likeness::SameKeys ? static_cast<unsigned>(stroke.key) : isBlack(stroke.key));
    for (int lag = 1 - way.before; lag <= way.after; ++lag) {
        const std::size_t to = n + static_cast<std::size_t>(lag);
        int step = 999;
        if (to > 0 && to < strokes.size()) {
            step = strokes[to].key - strokes[to - 1].key;
            if (way.likeness == Likeness::SameShape)
                step = (step < 0 ? -1 : 1) * ((std::abs(step) * 7 + 6) / 12);
            if (way.likeness == Likeness::SameContour)
                step = bucket(step, {-9.5, -5.5, -2.5, -0.5, 0.5, 2.5, 5.5, 9.5});
        }
        hash = hash * 1021 + static_cast<std::uint64_t>(step + 500);
    }
    return mix(hash, 0);
}

} // namespace

const std::size_t Echoes::weightCount = ways.size() * distances;

Echoes::Echoes(const Strokes& strokes)
{
    // An open-addressed table: this runs for every stroke a dozen times, where a node for each class would be slow.
    std::vector<std::pair<std::uint32_t, std::uint32_t>> latest;
    for (const Way way : ways) {
        latest.assign(std::bit_ceil(2 * strokes.size() + 1), {0, none});
        std::vector<std::uint32_t>& previous = m_previous.emplace_back(strokes.size());
        for (std::size_t n = 0; n < strokes.size(); ++n) {
            const std::uint64_t hash = classOf(strokes, n, way);
            const auto check = static_cast<std::uint32_t>(hash >> 32U);
            std::size_t slot = hash & (latest.size() - 1);
            while (latest[slot].second != none && latest[slot].first != check)
                slot = (slot + 1) & (latest.size() - 1);
            previous[n] = latest[slot].second;
            latest[slot] = {check, static_cast<std::uint32_t>(n)};
        }
    }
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
        if (ways[way].likeness != Likeness::SameKeys || ways[way].before + ways[way].after != 2)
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
        float pins = 1; ///< With one that is no surprise, so that a lone pin is not taken for a habit.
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
