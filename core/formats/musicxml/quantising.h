#pragma once

#include "core/music/piece.h"

namespace pollex {

/// A piece on a grid that can be notated. Each beat is divided evenly, in two, three, four, six or eight.
struct QuantisedPiece {
    using Ticks = std::int64_t;
    static constexpr Ticks quarter = 24;

    /// A quarter note of a bar, dotted in compound time, or what is left of one at its end.
    struct Beat {
        Ticks start = 0;
        Ticks length = quarter;
        PerHand<Ticks> step;
    };

    struct Measure {
        IndexRange beats;
        int count = 4;
        int unit = 4;
    };

    /// Notes of one voice that start and end together.
    struct Chord {
        Ticks start = 0;
        Ticks end = 0;
        std::vector<std::size_t> notes; ///< From low to high.
    };

    double quartersPerMinute = 120;
    std::vector<Beat> beats;
    std::vector<Measure> measures;
    PerHand<std::array<std::vector<Chord>, 2>> voices;

    /// Uses the piece's bars and tempi where it has them, and else guesses a beat. Chords stay apart and in order, and
    /// no note is lost; lengths may be cut so that two voices suffice for each hand.
    explicit QuantisedPiece(const Piece& piece);

    [[nodiscard]] std::size_t beatAt(Ticks time) const;
};

} // namespace pollex
