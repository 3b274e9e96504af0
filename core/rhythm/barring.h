#pragma once

#include "core/rhythm/moments.h"

#include <array>

namespace pollex {

inline constexpr std::array<TimeSignature, 7> commonMetres{{{4, 4}, {3, 4}, {2, 4}, {6, 8}, {3, 8}, {9, 8}, {12, 8}}};

/// The values that are heard may be so many times longer on the page.
inline constexpr std::array usualScales{1.0, 0.5, 2.0, 2.0 / 3, 1.5, 1.0 / 3, 3.0, 0.75, 4.0 / 3, 0.25};

/// How strong a place in a bar is.
enum class Level : std::uint8_t { Bar, HalfBar, Beat, Eighth, Sixteenth, Triplet, Finer, Unwritable, Count };

/// One way to write moments in bars, wherever the first of those starts.
struct Barring {
    double scale = 1; ///< Written ticks for each of the moments'.
    TimeSignature metre;

    [[nodiscard]] int barTicks() const;
    [[nodiscard]] int beatTicks() const;
    [[nodiscard]] int written(const Moment& moment) const;
    /// Of a place within the bar.
    [[nodiscard]] Level levelOf(int place) const;
    bool operator==(const Barring&) const = default;
};

/// The scales at which the moments can be written as they are, at a tempo that music has. One is always among them.
[[nodiscard]] std::vector<double> writableScales(std::span<const Moment> moments);

} // namespace pollex
