#pragma once

#include "core/music/hand_size.h"
#include "core/music/piece.h"

namespace pollex {

/// Two keys that the hand can reach together or join, but not in comfort.
struct Stretch {
    std::size_t note = 0;
    std::size_t other = 0;
    bool ofFingers = false; ///< Other fingers of the hand would take it in comfort.
};

/// By note, and at most one for each chord. Notes need no fingers, but a step in a line counts only if it has them.
[[nodiscard]] std::vector<Stretch> findStretches(std::span<const Note> notes, const Fingering& fingering,
                                                 HandSize size);

/// In a plain sentence.
[[nodiscard]] std::string explain(const Stretch& stretch, std::span<const Note> notes, const Fingering& fingering);

} // namespace pollex
