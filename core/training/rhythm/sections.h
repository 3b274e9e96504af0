#pragma once

#include "core/rhythm/cues.h"
#include "core/support/random.h"

namespace pollex {

/// Full bars in one metre, and their pickup. Times are in quarter notes from a bar line.
struct Section {
    std::vector<Note> notes;
    TimeSignature metre;
    double tempo = 0;
    Ends ends;
};

/// Those of six bars or more in a metre that is common, or can be written as one.
[[nodiscard]] std::vector<Section> sectionsOf(const Piece& piece);

/// In ticks: that share of the steps from one chord to the next is shorter.
[[nodiscard]] int quantileOfSteps(const Section& section, double share);

/// Some of a section, as it might also have been written: in another metre or key, upside down, thinned out or for a
/// beginner. It has notes.
[[nodiscard]] Section variedExcerptOf(const Section& section, Random& random);

} // namespace pollex
