#pragma once

#include "core/live/hypothesis.h"

#include <stop_token>

namespace pollex {

/// Where in a piece a played key belongs.
struct Placement {
    KeyRole role = KeyRole::Extra;
    std::size_t note = 0;   ///< The written note that it stands for; of an extra key, one at the player's place.
    double time = 0;        ///< The written time of the furthest chord that the player has begun.
    double pace = 1;        ///< The seconds that a written second takes.
    double confidence = 0;  ///< From 0 to 1: that the player is within a chord or two of `time`, or at a place like it.
    bool restarted = false; ///< The player has come here from elsewhere, and not by a jump of the score.
    bool jumped = false;    ///< By such a jump, or by the loop.
    KeyShift shift;
};

/// Such as "Your keyboard seems to be an octave up."; empty for no shift.
[[nodiscard]] std::string describe(KeyShift shift);

/// The place of a key's written bar, counted from 1; 0 for a key that belongs nowhere, or where there are no bars.
[[nodiscard]] std::size_t barOf(const Placement& placement, const Piece& piece);

/// Follows somebody who plays a piece, or practises it: with wrong, missed and extra keys, at any tempo, with one hand,
/// going back and starting anywhere. It keeps a beam of hypotheses, so a key costs the same however much has been
/// played. docs/developer/following.md has the method.
class ScoreFollower {
public:
    /// It listens for the notes of `hands`. A `loop` lets the player go from its end to its start without a pause.
    explicit ScoreFollower(const Piece& piece, PerHand<bool> hands = {true, true}, std::optional<TimeSpan> loop = {});

    /// Forgets what has been played, and expects the player at a written time rather than elsewhere.
    void expect(double time);
    /// From the past alone. Times are in seconds and must not go back. Nothing where there are no notes to follow.
    std::optional<Placement> press(double time, int key);

    /// The notes that the player is to strike next: those of the chord after the one that has been begun, or at the end
    /// of the loop its first.
    [[nodiscard]] std::vector<std::size_t> awaited() const;

    /// What has held for long enough to be told.
    [[nodiscard]] KeyShift shift() const { return m_shift; }

    /// Places each note of a whole take with hindsight. The result is empty where there are no notes to follow.
    [[nodiscard]] static std::vector<Placement> align(const Piece& piece, std::span<const Note> played,
                                                      PerHand<bool> hands = {true, true}, std::stop_token stop = {});

private:
    [[nodiscard]] float costOfStartAt(std::uint32_t chord) const;
    [[nodiscard]] float costOfGoingBackTo(std::uint32_t chord, float pause) const;
    [[nodiscard]] float pauseBefore(double time, double fullPause) const;
    void addStarts(Continuations& continuations, const Hypothesis& best, double time) const;
    void addShifts(Continuations& continuations, const Hypothesis& best) const;
    void favourPlaceAtHand();
    [[nodiscard]] int barsBetween(const Hypothesis& one, const Hypothesis& other) const;
    [[nodiscard]] double confidence() const;
    [[nodiscard]] bool isTrilling(double time, int key) const;
    [[nodiscard]] Placement placementOf(const Hypothesis& hypothesis) const;
    void keepBest(std::vector<Hypothesis>& candidates);

    FollowedScore m_score;
    std::optional<TimeSpan> m_loop;
    std::vector<Hypothesis> m_beam; ///< Best first; empty before the first key.
    std::uint32_t m_expected = 0;   ///< The chord at which the player last started, or is expected to.
    std::uint32_t m_settled = 0;    ///< The last chord at which the player surely was.
    std::uint32_t m_keysSinceStop = 0;
    std::optional<std::uint32_t> m_left; ///< Where they last seemed to leap far without a stop, which may be an error.
    KeyShift m_shift;
    float m_logPace = 0;
    double m_lastPress = 0;
    float m_caution = 1;
    std::array<std::optional<double>, highestKey + 1> m_struckAt;
    float m_surprise = 0; ///< How much worse than usual the latest keys fit even the best hypothesis.
};

} // namespace pollex
