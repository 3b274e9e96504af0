#pragma once

#include "core/music/finger.h"

#include <array>
#include <string_view>

namespace pollex {

enum class Naming : std::uint8_t { Letters, German, Solfege };
enum class NamedNotes : std::uint8_t { None, All, RightHand, LeftHand };

inline constexpr auto namingNames = std::to_array<std::string_view>({"letters", "german", "solfege"});
inline constexpr auto namedNotesNames = std::to_array<std::string_view>({"none", "all", "right", "left"});

/// What pitches are called, and which notes of the music have that written beside them.
struct NoteNames {
    Naming naming = Naming::Letters;
    NamedNotes notes = NamedNotes::None;

    [[nodiscard]] bool areFor(Hand hand) const
    {
        return notes == NamedNotes::All ||
               notes == (hand == Hand::Right ? NamedNotes::RightHand : NamedNotes::LeftHand);
    }

    bool operator==(const NoteNames&) const = default;
};

} // namespace pollex
