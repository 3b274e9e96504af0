#pragma once

#include "core/analysis/playability.h"

namespace pollex {

/// A note that sounds on after its finger has left it.
struct PedalledNote {
    std::size_t note = 0;
    double held = 0;     ///< For how many seconds the finger keeps it.
    bool marked = false; ///< The score has the pedal down there; otherwise there is no comfortable way.

    bool operator==(const PedalledNote&) const = default;
};

/// What a pianist would say of a fingering. Both lists are by note, with at most one entry for each.
struct Review {
    std::vector<Finding> findings;
    std::vector<PedalledNote> pedalled; ///< No faults, only information.
};

/// Checks a fingering, also a partial one, in the order of playing. Hidden and left-out notes do not count.
[[nodiscard]] Review review(const Piece& piece, const Fingering& fingering, HandSize size = {});

/// In a plain sentence.
[[nodiscard]] std::string explain(const PedalledNote& pedalled, std::span<const Note> notes);

/// The fewest notes that mend a finding if the other hand takes them, which it must be able to. Empty if none do.
[[nodiscard]] std::vector<std::size_t> notesForOtherHand(const Finding& finding, std::span<const Note> notes,
                                                         HandSize size = {});

} // namespace pollex
