#pragma once

#include "core/music/piece.h"
#include "core/support/random.h"

// Simulated pupils, who practise and do not perform. They share no code with the follower.
namespace pollex::test {

/// What a learner does at one chord, each time that they come to it.
enum class Trouble : std::uint8_t { Neighbour, Third, Octave, LeftOut, Hesitation, Stall, Stutter, BreakingOff };
inline constexpr std::size_t troubles = 8;

/// Chances are for each chord, but those of going back by bars are for each bar.
struct Learner {
    std::string name;
    PerHand<bool> hands{true, true};
    PerHand<int> shift;
    double pace = 1.5;
    double unevenness = 0.12;
    double lagOfLeft = 0; ///< In seconds, at most.
    bool forgetsSharps = false;
    double wrongKeys = 0;
    double leftOut = 0;
    double stutters = 0;
    double stops = 0;
    double noodling = 0;
    double beatsAgain = 0;
    double barsAgain = 0;
    int barsBack = 1;
    int times = 1;     ///< That they go back there.
    double breath = 0; ///< In seconds, before going back.
    double fromTheTop = 0;
    std::vector<std::pair<std::size_t, Trouble>> planted; ///< By the chord's first note.
};

[[nodiscard]] std::vector<Learner> allLearners();

struct Practice {
    struct Key {
        std::optional<std::size_t> note; ///< That it stands for.
        std::size_t chordsSinceJump = 0;
        bool followsJump = false;
    };

    std::vector<Note> notes;
    std::vector<Key> keys;
};

/// The first 24 bars, with no repeats.
[[nodiscard]] Practice practise(const Piece& piece, const Learner& learner, Random& random);

struct Followed {
    double inRightBar = 0;       ///< Or at a place that has the same notes as were played since the last jump.
    std::vector<int> keysToFind; ///< For each jump, up to the first that is shown rightly.
};

/// By the cursor that Follow Me shows.
[[nodiscard]] Followed follow(const Piece& piece, const Learner& learner, const Practice& practice);

/// Those for piano alone, with few notes a bar, among every fourth score of `musicxml-wild`. The follower was not tuned
/// on the last quarter.
[[nodiscard]] std::vector<Piece> easyPieces(std::size_t quarter = 3);

} // namespace pollex::test
