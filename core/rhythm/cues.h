#pragma once

#include "core/rhythm/moments.h"

namespace pollex {

inline constexpr std::size_t cuesOfAMoment = 88;
inline constexpr std::size_t cuesWithoutPitch = 39; ///< They come first.
inline constexpr std::size_t cueOfLoudness = 25;    ///< Against the moments around, in units of the spread there.

/// Which ends of the music are among the moments. Only training has excerpts that lack one.
struct Ends {
    bool opens = true;
    bool closes = true;
};

/// What tells a listener where a moment stands in its bar: its timing, weight and harmony, and what it repeats. There
/// are so many for each moment, all of about the size of 1.
[[nodiscard]] std::vector<float> cuesOf(const Piece& piece, std::span<const Moment> moments, Ends ends = {});

/// For each moment the one that is so many ticks later, or -1.
[[nodiscard]] std::vector<int> momentsAfter(std::span<const Moment> moments, int lag);

} // namespace pollex
