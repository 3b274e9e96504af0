#pragma once

#include "core/formats/project/take_alignment.h"
#include "core/music/hand/moves.h"
#include "core/music/hand_size.h"
#include "core/music/piece.h"

#include <stop_token>

// Where a player goes wrong in practice takes. docs/developer/following.md has the method.
namespace pollex {

/// One time that the player came to a chord.
struct Attempt : Outcome {
    std::size_t note = 0; ///< The one that got a wrong key or was left out, or else the first that was struck.
};

/// Aligns a take with the piece, which takes time. The result does not depend on the fingering.
[[nodiscard]] std::vector<Attempt> attemptsIn(const Piece& piece, std::span<const Note> played,
                                              std::stop_token stop = {});

/// A chord or a single note at which the player goes wrong.
struct Trip {
    enum class Trend : std::uint8_t { Steady, Worse, Better, Mended };
    enum class Kind : std::uint8_t { WrongKey, WrongOctave, LeftOut, Stutter, BreakingOff, Hesitation };

    std::size_t note = 0;
    int attempts = 0;
    int wrong = 0;       ///< With a wrong key, or a note left out.
    int hesitations = 0; ///< With the right keys, but not in time.
    /// More often than this player's slips would explain; otherwise it is a slip of the latest take.
    bool recurring = false;
    Trend trend = Trend::Steady;
    Move move = Move::InPosition; ///< What the fingering asks for here. MIDI cannot tell which finger was used.
    Kind kind = Kind::WrongKey;   ///< The commonest.
    std::string habit;            ///< Such as "F♯ is played as F", where that is so throughout the latest take.

    bool operator==(const Trip&) const = default;
};

/// `takes` are in the order in which they were played. The result is by note.
[[nodiscard]] std::vector<Trip> findTrips(const Piece& piece, const Fingering& fingering,
                                          std::span<const std::vector<Attempt>> takes, HandSize size = {});

/// Such as "A wrong key in 4 of 5 tries, where the thumb is to pass under. Getting better."
[[nodiscard]] std::string explain(const Trip& trip);

/// Of the trips of one habit, only the first is a finding of its own.
[[nodiscard]] std::vector<Trip> findingsAmong(std::vector<Trip> trips);

} // namespace pollex
