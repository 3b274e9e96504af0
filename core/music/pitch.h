#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace pollex {

/// A key of the keyboard and the way that it is spelled.
class Pitch {
public:
    constexpr Pitch() = default;

    /// A MIDI note number from 0 to 127, spelled with sharps but for E♭ and B♭.
    [[nodiscard]] static Pitch fromKey(int key);

    /// `letter` is A to G; `alteration` counts sharps, or flats if negative. Gives nothing outside MIDI's range.
    [[nodiscard]] static std::optional<Pitch> spelled(char letter, int alteration, int octave);

    /// Reads `C#4`, `Db4`, `C##4`, `F+4`, `G-4` (flat), `c4` or a MIDI note number.
    [[nodiscard]] static std::optional<Pitch> parse(std::string_view text);

    [[nodiscard]] constexpr int key() const { return m_key; }
    [[nodiscard]] constexpr int alteration() const { return m_alteration; }
    [[nodiscard]] char letter() const;
    [[nodiscard]] int octave() const;

    /// The line or space on a staff, counted upward from C-1: middle C is 35.
    [[nodiscard]] int staffStep() const;

    /// A text that `parse` reads back as the same key, such as `Eb4`.
    [[nodiscard]] std::string name() const;

    bool operator==(const Pitch&) const = default;

private:
    constexpr Pitch(int key, int alteration)
        : m_key(static_cast<std::uint8_t>(key)), m_alteration(static_cast<std::int8_t>(alteration))
    {
    }

    std::uint8_t m_key = 60;
    std::int8_t m_alteration = 0;
};

} // namespace pollex
