#pragma once

#include "core/rhythm/moments.h"

namespace pollex {

/// One way to put bar lines among moments.
struct Barring {
    double scale = 1; ///< Written ticks for each of the moments'.
    TimeSignature metre;
    int phase = 0; ///< The written tick of a bar line, less than a bar.

    [[nodiscard]] int barTicks() const;
    [[nodiscard]] int beatTicks() const;
    [[nodiscard]] int written(const Moment& moment) const;
    [[nodiscard]] bool hasBarsAsLongAs(const Barring& other) const;
    [[nodiscard]] bool hasLinesOf(const Barring& other) const;
    bool operator==(const Barring&) const = default;
};

/// Some of a piece's moments in a row, and not none.
struct MomentSpan {
    std::span<const Moment> moments;
    bool opens = false; ///< They are the piece's first.
    bool closes = false;
};

/// In quarter notes a minute, at a scale of 1.
[[nodiscard]] double averageTempo(std::span<const Moment> moments);

/// The scales at which the moments can be written, at a tempo that music has. One is always among them.
[[nodiscard]] std::vector<double> writableScales(std::span<const Moment> moments);
[[nodiscard]] std::span<const TimeSignature> commonMetres();

/// Those whose bar lines have about as many notes as any.
[[nodiscard]] std::vector<Barring> plausibleBarrings(std::span<const Moment> moments, std::span<const double> scales,
                                                     std::span<const TimeSignature> metres);

inline constexpr std::size_t barringFeatures = 96;

/// So many numbers for each: how its beats stand out, how its bars resemble each other, and how it would look.
[[nodiscard]] std::vector<float> describeBarrings(const MomentSpan& passage, std::span<const Barring> barrings);

} // namespace pollex
