#pragma once

#include "core/music/piece.h"

namespace pollex {

/// What a score prints at a note. An ornament has a digit for each of its notes, as editions have it: 23 for a trill,
/// 232 for a mordent, 4323 for a turn. The main note has the finger of `touch`, which must not be empty.
[[nodiscard]] std::string printedLabel(const Note& note, const Touch& touch);

} // namespace pollex
