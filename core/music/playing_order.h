#pragma once

#include "core/music/piece.h"

namespace pollex {

/// The notes that are written from `span.start` up to, but without, `span.end`.
[[nodiscard]] std::vector<std::size_t> notesWrittenIn(std::span<const Note> notes, TimeSpan span);

/// Whether a piece, played in its order, stays within the limits of a file.
[[nodiscard]] bool orderIsWithinLimits(const Piece& piece);

/// A piece as it sounds, with its repeats and jumps written out, and the way back to the page.
struct Unfolded {
    struct Stretch {
        TimeSpan written;
        double start = 0; ///< As played.
    };

    /// A note that is tied over a jump, and the one whose key it continues. Both are written notes.
    struct Tie {
        std::size_t struck = 0;
        std::size_t continuation = 0;
    };

    Piece piece;
    std::vector<std::size_t> written; ///< For each of its notes.
    std::vector<Stretch> stretches;
    std::vector<Tie> ties;

    explicit Unfolded(const Piece& page);

    [[nodiscard]] double writtenTime(double played) const;
    /// Of the times at which that place is played, the nearest to `near`.
    [[nodiscard]] double playedTime(double writtenAt, double near = 0) const;
};

} // namespace pollex
