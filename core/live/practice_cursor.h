#pragma once

#include "core/live/follower.h"
#include "core/live/score_follower.h"

#include <map>

namespace pollex {

/// The place that somebody who practises is shown. The follower says afresh after every key where they may be; this
/// decides when to believe it.
class PracticeCursor {
public:
    enum class Manner : std::uint8_t {
        Waiting,   ///< It stays at each chord until all its keys have been played.
        Following, ///< It goes with the player, whatever they get wrong.
    };

    /// The player has struck the chord at the start of `written`, and is next due at its end.
    struct Step {
        TimeSpan written;
        double pace = 1;        ///< The seconds that a written second takes.
        bool endsPiece = false; ///< So waiting has gone back to the start.
    };

    struct KeyDown {
        std::optional<std::size_t> note;
        bool isWrong = false;
    };

    /// `piece` must outlive it.
    PracticeCursor(const Piece& piece, Manner manner, PerHand<bool> hands = {true, true},
                   std::optional<TimeSpan> loop = {});

    /// Forgets what has been played, and awaits the first chord from a written time on.
    void putAt(double time);
    /// Gives the step, if the key has made one.
    std::optional<Step> press(double time, int key);
    /// Returns whether the key was among `keysDown`.
    bool release(int key) { return m_down.erase(key) > 0; }

    /// The written time of the chord that was struck last.
    [[nodiscard]] std::optional<double> place() const { return m_place; }
    [[nodiscard]] const std::vector<std::size_t>& awaited() const { return m_awaited; }
    /// Those of them that have not been struck yet.
    [[nodiscard]] std::vector<std::size_t> missing() const;
    [[nodiscard]] KeyShift shift() const { return m_follower.shift(); }
    /// How many rounds of the loop have been played to their end, and how many of the last had no slip.
    [[nodiscard]] int rounds() const { return m_rounds; }
    [[nodiscard]] int cleanRounds() const { return m_cleanRounds; }
    [[nodiscard]] const std::map<int, KeyDown>& keysDown() const { return m_down; }
    [[nodiscard]] bool isUnsure() const;

private:
    struct KeyElsewhere {
        int key = 0;
        double written = 0;
    };

    std::optional<Step> follow(int key, const Placement& placement);
    std::optional<Step> wait(int key, const Placement& placement);
    /// Goes to where the player has gone on to, and gives the keys that they have already struck there.
    std::vector<int> catchUpWith(const Placement& placement);
    void waitAt(double time);
    void countRound(const Placement& placement);
    Step stepTo(double time, double pace);
    [[nodiscard]] double dueTime() const;
    [[nodiscard]] bool isJustAhead(const Placement& placement) const;
    [[nodiscard]] bool isShortlyBefore(const Placement& placement) const;
    [[nodiscard]] bool isOtherHands(int key, double time) const;

    const Piece& m_piece;
    Manner m_manner;
    PerHand<bool> m_hands;
    std::optional<TimeSpan> m_loop;
    ScoreFollower m_follower;
    Follower m_waiter;
    std::optional<double> m_place;
    std::vector<std::size_t> m_awaited;
    std::map<int, KeyDown> m_down;
    std::vector<KeyElsewhere> m_elsewhere; ///< The latest keys in a row that fit another place.
    std::set<std::size_t> m_dueInRound;    ///< The notes that this round of the loop still lacks.
    bool m_roundHasSlip = false;
    int m_rounds = 0;
    int m_cleanRounds = 0;
    int m_doubts = 0; ///< How many keys in a row have fitted no place well.
};

} // namespace pollex
