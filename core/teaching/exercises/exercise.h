#pragma once

#include "core/formats/score.h"

#include <array>

namespace pollex {

enum class MinorForm : std::uint8_t { Harmonic, Melodic, Natural };

struct ExerciseKey {
    Pitch tonic;
    std::optional<MinorForm> minor;

    /// Reads "Eb major", "f# minor" or "A melodic minor". Throws `Error`.
    [[nodiscard]] static ExerciseKey parse(std::string_view text);
    [[nodiscard]] int sharps() const;
};

struct Exercise {
    enum class Kind : std::uint8_t { Scale, Chromatic, Arpeggio, BrokenChord, Cadence, FiveFinger };
    static constexpr auto kindNames =
        std::to_array<std::string_view>({"scale", "chromatic", "arpeggio", "broken-chord", "cadence", "five-finger"});
    static constexpr int mostOctaves = 4;

    Kind kind = Kind::Scale;
    ExerciseKey key;
    int octaves = 1;
    PerHand<bool> hands{true, true};
    bool contrary = false; ///< For scales, also chromatic ones: the hands start on one key and part.

    /// Such as "A harmonic minor scale".
    [[nodiscard]] std::string name() const;
};

/// A score of them one after the other, with the books' fingers as pins. Throws `Error`.
[[nodiscard]] Score writeExercises(std::span<const Exercise> exercises);

} // namespace pollex
