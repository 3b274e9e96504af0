#pragma once

#include "core/models/crf/potentials.h"
#include "core/models/crf/preferences.h"

namespace pollex {

/// The terms that look at a stroke and its neighbours. They say what teachers hold to and editions cannot teach: those
/// print no finger where it goes without saying, and their files have no slurs or ornaments.
class Comfort {
public:
    /// `strokes` must outlive it.
    Comfort(const Strokes& strokes, Hand hand, HandSize size);

    /// Takes the costs of stroke `n` off its scores.
    void charge(const Preferences& preferences, std::size_t n, StepScores& scores) const;

private:
    void chargeLine(const Preferences& preferences, std::size_t n, StepScores& scores) const;
    void chargeWayOutOfChord(const Preferences& preferences, std::size_t n, StepScores& scores) const;
    void chargeHopsBesideChord(const Preferences& preferences, std::size_t n, StepScores& scores) const;
    [[nodiscard]] float bondTo(std::size_t n) const;
    [[nodiscard]] bool isLoneBass(std::size_t n) const;

    const Strokes& m_strokes;
    Hand m_hand;
    HandSize m_size;
    SizeCosts m_sizeCosts;
    std::array<int, fingerCount * fingerCount> m_reach{};
    std::vector<bool> m_overHeldKey; ///< A key from before the last stroke is still down.
};

/// Whether a key is down for more of a later stroke than legato alone would keep it.
[[nodiscard]] bool isHeldThrough(const Stroke& held, const Stroke& later);

/// How badly a finger must reach past one that holds a key, or away from it, to strike `rise` semitones above that.
[[nodiscard]] float shareOfTangle(int rise, Finger holding, Finger striking, HandSize size);

/// For each stroke of a chord that is struck again, at once or after a bass, its stroke in that later chord; else 0.
[[nodiscard]] std::vector<std::uint32_t> findRestrikes(const Strokes& strokes);

} // namespace pollex
