#pragma once

#include "core/music/faults.h"

namespace pollex {

/// Two notes that no hand of the given size can play as they are fingered.
struct Finding {
    Fault fault = Fault::None;
    std::size_t note = 0;    ///< The one struck later or, in a chord, lying further from the thumb.
    std::size_t earlier = 0; ///< The one that is in its way.

    bool operator==(const Finding&) const = default;
};

/// Checks any fingering, also a partial one, knowing nothing of the pedal or of repeats as `review` does. The findings
/// are in order of time, at most one for each note.
[[nodiscard]] std::vector<Finding> checkPlayability(std::span<const Note> notes, const Fingering& fingering,
                                                    HandSize size = {});

/// The reason in a plain sentence, such as "The right hand's finger 2 is on both C4 and E4 in one chord."
[[nodiscard]] std::string explain(const Finding& finding, std::span<const Note> notes, const Fingering& fingering);

/// A name for programs, such as "shared-finger".
[[nodiscard]] std::string_view nameOf(Fault fault);

} // namespace pollex
