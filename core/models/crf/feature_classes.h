#pragma once

#include "core/models/network/features.h"

#include <array>

/// How the strokes' features sort quantities. Released models depend on every number.
namespace pollex::feature_classes {

/// Sorts a quantity into one class more than it has ascending bounds.
template <std::size_t Bounds>
struct Classes {
    static constexpr int count = Bounds + 1;
    std::array<double, Bounds> bounds;

    [[nodiscard]] constexpr int of(double value) const
    {
        int below = 0;
        for (const double bound : bounds)
            below += int(value > bound);
        return below;
    }

    void addTo(FeatureRows& rows, double value) const { rows.add(of(value), count); }
};

// In semitones.
inline constexpr Classes<10> stepsAndLeaps{{-9.5, -5.5, -2.5, -1.5, -0.5, 0.5, 1.5, 2.5, 5.5, 9.5}};
inline constexpr Classes<4> wideSpreads{{16, 19, 24, 31}};
// In seconds.
inline constexpr Classes<8> paces{{0.07, 0.11, 0.16, 0.23, 0.34, 0.52, 0.85, 1.6}};

inline constexpr int ninth = 14;
inline constexpr int spreads = ninth + 1 + decltype(wideSpreads)::count;
inline constexpr int signedSpreads = 2 * spreads - 1;

/// Looks up a function of an interval, which costs no branch. Beyond three octaves, all intervals are alike.
template <auto ClassOf>
[[nodiscard]] int byInterval(int semitones)
{
    constexpr int widest = 36;
    static constexpr auto table = [] {
        std::array<std::uint8_t, 2 * widest + 1> classes{};
        for (std::size_t place = 0; place < classes.size(); ++place)
            classes[place] = std::uint8_t(ClassOf(int(place) - widest));
        return classes;
    }();
    const int place = std::clamp(semitones, -widest, widest) + widest;
    return table[std::size_t(place)];
}

[[nodiscard]] constexpr int findSignedSpread(int semitones)
{
    const int width = semitones < 0 ? -semitones : semitones;
    const int spread = width <= ninth ? width : ninth + 1 + wideSpreads.of(width);
    return spreads - 1 + (semitones < 0 ? -spread : spread);
}

[[nodiscard]] constexpr int findStepOrLeap(int semitones)
{
    return stepsAndLeaps.of(semitones);
}

/// Exact up to a ninth, and coarser beyond.
inline constexpr auto signedSpread = byInterval<findSignedSpread>;
inline constexpr auto stepOrLeap = byInterval<findStepOrLeap>;

[[nodiscard]] inline int spread(int semitones)
{
    return signedSpread(semitones) - (spreads - 1);
}

} // namespace pollex::feature_classes
