#pragma once

#include <cstdint>
#include <vector>

namespace pollex {

/// How it went, one time that a player came to a chord.
struct Outcome {
    std::int8_t slip = 0;   ///< The semitones from a note to the wrong key that it got.
    std::uint8_t right = 0; ///< So many keys.
    std::uint8_t wrong = 0;
    std::uint8_t missed = 0;
    bool hesitated = false;
    bool stuttered = false;
    bool brokeOff = false; ///< The player stopped short of it, and went back.
    bool fleeting = false; ///< What went wrong is hardly heard or may be meant, and counts only if it recurs.
    float pace = 0;        ///< The seconds that a written second took on the way here; 0 after a jump.

    [[nodiscard]] bool failed() const { return wrong > 0 || missed > 0 || hesitated || stuttered || brokeOff; }
    bool operator==(const Outcome&) const = default;
};

/// What matching a take with its piece has found. That takes time, so a project keeps it. It names notes by onset and
/// key, which makes it hold in every version and whatever notes are deleted.
struct TakeAlignment {
    /// Alignments that a project has from another method are made again.
    static constexpr int method = 2;

    struct Chord {
        double onset = 0;
        int key = 0;
        Outcome outcome;

        bool operator==(const Chord&) const = default;
    };

    std::vector<Chord> chords;
};

} // namespace pollex
