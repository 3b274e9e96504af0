#pragma once

#include "core/rhythm/beat_finding.h"

namespace pollex {

// These decide how played notes are written: a piece's tempi and bars, and the notes' places. None alters a played
// time.

/// What the user says of a piece's rhythm. The rest stays as it is, or is found.
struct RhythmChoices {
    static constexpr double slowest = 20;
    static constexpr double fastest = 400;

    std::optional<double> tempo; ///< In quarter notes a minute.
    std::optional<TimeSignature> metre;
    std::optional<double> pickup;    ///< In the notes that the metre counts.
    std::optional<int> shortestNote; ///< As `Piece::shortestNote`.

    bool operator==(const RhythmChoices&) const = default;
};

/// For a piece as a file or a recording gives it. Tempi and bars that its notes keep to stay, and others are found.
/// Free playing gets none.
FoundBeat transcribe(Piece& piece, const std::stop_token& stop = {});

/// Throws `Error` for a choice that no score can have.
void checkChoices(const RhythmChoices& choices);

/// Gives tempi and bars even to free playing. Throws `Error`.
void setRhythm(Piece& piece, const RhythmChoices& choices);

/// All that there is to choose, as it stands in a piece that has bars.
[[nodiscard]] RhythmChoices rhythmOf(const Piece& piece);

/// Such as "in 3/4 at 96 quarter notes a minute, with a pickup".
[[nodiscard]] std::string describeRhythm(const Piece& piece);

/// Counts the bars afresh from a note on, and cuts the bar before it short. Within the first two bars, it sets the
/// pickup instead. The piece has bars.
void startBarAt(Piece& piece, std::size_t note);

enum class PickupDoubt : std::uint8_t { None, Suspected, Mended };

/// In a piece whose bars were counted from its first note: sets a pickup if there plainly is one.
PickupDoubt mendUnmarkedPickup(Piece& piece);

/// Whether the piece can be shown as a score that is worth reading, going by so many of its first notes.
[[nodiscard]] bool keepsToABeat(const Piece& piece, std::size_t notes = std::numeric_limits<std::size_t>::max());

} // namespace pollex
