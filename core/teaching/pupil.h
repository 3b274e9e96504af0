#pragma once

#include "core/music/piece.h"

namespace pollex {

enum class Pupil : std::uint8_t {
    Beginner, ///< Leaves the hand where it is, and takes the next finger for the next key.
    Advanced, ///< Also copies a figure that has just been played.
};

/// For each note, whether a pupil who has played rightly so far would need its digit: to start, or not to take another
/// finger. In a chord that goes for all notes or none.
[[nodiscard]] std::vector<bool> findMisreadings(std::span<const Note> notes, const Fingering& fingering, Pupil pupil);

} // namespace pollex
