#pragma once

#include "core/live/followed_score.h"

#include <functional>

namespace pollex {

/// What a played key is to the score.
enum class KeyRole : std::uint8_t {
    Written,  ///< The note itself.
    Wrong,    ///< Another key in its place: a neighbour, or one a third or an octave away.
    Ornament, ///< Part of a trill or the like.
    Stray,    ///< A key of this passage once too often, or a trill that is not marked.
    Extra,    ///< It belongs nowhere.
};

/// The semitones by which each hand plays above the written notes.
using KeyShift = PerHand<std::int8_t>;

/// One account of all that has been played so far.
struct Hypothesis {
    std::uint64_t struck = 0; ///< A bit for each of the latest keys of the score, up to the end of `chord`.
    double arrived = 0;       ///< When the player came to `chord`.
    float cost = 0;           ///< Minus the log likelihood.
    float logPace = 0;        ///< Of the seconds that a written second takes.
    float paceVariance = 0;
    std::uint32_t chord = 0;      ///< The furthest that has been begun.
    std::uint32_t origin = 0;     ///< The chord of the last start.
    std::uint32_t keys = 0;       ///< How many have been played since.
    PerHand<std::uint8_t> missed; ///< How many keys in a row, which tells a hand that is not playing.
    KeyShift shift;
    std::uint8_t keysSinceShift = 0; ///< Up to 255.
    float restlessness = 0;          ///< From 0 to 1: how often the player has lately gone back.
    // Of the latest played key.
    KeyRole role = KeyRole::Extra;
    bool restarted = false;
    bool jumped = false;
    std::uint32_t place = 0;  ///< In the score's keys: the one that it stands for, or one of `chord`.
    std::uint32_t parent = 0; ///< Among the hypotheses before it.
};

/// The ways in which one played key can continue a hypothesis.
class Continuations {
public:
    struct Press {
        double time = 0;
        int key = 0;
        bool trills = false; ///< It has just been alternating with a neighbour.
        float pause = 0;     ///< From 0 to 1: how plainly the player has stopped before it.
    };

    /// Those that cost more than `width` above the best are not made.
    Continuations(const FollowedScore& score, const Press& press, float width, std::vector<Hypothesis>& found);

    void addFrom(const Hypothesis& hypothesis, std::uint32_t index);
    /// The same with a shift that sets in at this key, at so much more cost.
    void addShifted(const Hypothesis& hypothesis, std::uint32_t index, KeyShift shift, float cost);
    /// Starts afresh at every place that has the key, at what `costAt` adds to `from` for each chord.
    void addRestarts(const Hypothesis& from, std::uint32_t index, const std::function<float(std::uint32_t)>& costAt);
    /// Of the best so far.
    [[nodiscard]] float leastCost() const { return m_least; }

private:
    void addStaying(const Hypothesis& from, std::uint32_t place, KeyRole role, float cost);
    /// Calls `visit` with each written key that the hands may mean by `key`, and the hand that it must be for, if any.
    template <typename Visit>
    static void forEachMeant(int key, KeyShift shift, Visit visit);
    void addMatches(const Hypothesis& from, int key, KeyRole role, float cost);
    void addMatchesOf(const Hypothesis& from, int written, std::optional<Hand> hand, KeyRole role, float cost);
    /// `shift` and `skipped` are what a jump on the way adds to the written time and to the keys left out.
    void addAdvancing(Hypothesis next, std::uint32_t place, std::uint32_t firstChord, double shift,
                      PerHand<int> skipped);
    void add(const Hypothesis& hypothesis);

    const FollowedScore& m_score;
    Press m_press;
    float m_width;
    float m_least = std::numeric_limits<float>::infinity();
    std::vector<Hypothesis>& m_found;
};

} // namespace pollex
