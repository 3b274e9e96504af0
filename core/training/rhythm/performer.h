#pragma once

#include "core/training/rhythm/sections.h"

namespace pollex {

enum class Player : std::uint8_t {
    Program, ///< Exact, as in a typeset file.
    Pupil,   ///< Steady but uneven, and may hesitate.
    Artist,  ///< With rubato, pauses, pedal and ornaments.
    Dreamer, ///< So free that often no rhythm is left.
};

/// Plays the section's notes in a way of that player's which is drawn at random. Each note's `source` is the tick at
/// which it is written. The piece's one tempo is that which the player has in mind.
[[nodiscard]] Piece perform(const Section& section, Player player, Random& random);

} // namespace pollex
