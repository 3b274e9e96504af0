#pragma once

#include "core/music/piece.h"
#include <optional>

namespace pollex {

/// A piece on a grid that can be notated. Each beat is divided evenly, in up to twelve.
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
        std::vector<std::size_t> graces;
        std::optional<std::size_t> trill; ///< The note that it is trilled with.
        bool staccato = false;
    };

    double quartersPerMinute = 120;
    std::vector<Beat> beats;
    std::vector<Measure> measures;
    PerHand<std::array<std::vector<Chord>, 2>> voices;
    double origin = 0;   ///< The quarter notes that pass before the first measure.
    bool swings = false; ///< Eighths that are written even are played long and short.

    /// Uses the piece's bars and tempi where it has them, and else finds them. Each note stays at its place, or leads
    /// to it as a grace note. A trill and a doubled key have one head. Lengths may be cut so that two voices suffice.
    explicit QuantisedPiece(const Piece& piece);

    [[nodiscard]] std::size_t beatAt(Ticks time) const;
};

} // namespace pollex
