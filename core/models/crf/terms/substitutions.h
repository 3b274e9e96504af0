#pragma once

#include "core/models/trellis.h"
#include "core/music/strokes.h"

namespace pollex {

/// Where a held or slurred line would break because its next note needs the same finger, the finger that can take the
/// key over in time. `fingers` has an entry per stroke, and a choice names a stroke.
[[nodiscard]] std::vector<Choice> findSubstitutions(const Strokes& strokes, std::span<const Finger> fingers,
                                                    HandSize size);

} // namespace pollex
