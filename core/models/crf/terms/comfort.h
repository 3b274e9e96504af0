#pragma once

#include "core/models/crf/potentials.h"
#include "core/models/crf/preferences.h"
#include "core/models/crf/terms/shares.h"

namespace pollex {

/// The terms that look at a stroke and its neighbours. They say what teachers hold to and editions cannot teach: those
/// print no finger where it goes without saying, and their files have no slurs or ornaments.
class Comfort {
public:
    /// `strokes` must outlive it.
    Comfort(const Strokes& strokes, Hand hand, HandSize size);

    /// Takes the costs of stroke `n` off its scores.
    void charge(const Preferences& preferences, std::size_t n, StepScores& scores) const;

    /// As `findHoldEnds` gives them.
    [[nodiscard]] std::span<const std::uint32_t> holdEnds() const { return m_holdEnds; }

private:
    void chargeLine(const Preferences& preferences, std::size_t n, StepScores& scores) const;
    void chargeRepeatedKey(const Preferences& preferences, std::size_t n, StepScores& scores) const;
    void chargeBesideChord(const Preferences& preferences, std::size_t n, StepScores& scores) const;
    void chargeDoubleNotes(const Preferences& preferences, std::size_t n, StepScores& scores) const;

    const Strokes& m_strokes;
    Hand m_hand;
    HandSize m_size;
    SizeCosts m_sizeCosts;
    ShareTable m_spans;
    std::vector<std::uint32_t> m_holdEnds;
    std::vector<bool> m_overHeldKey; ///< A key from before the last stroke is still down.
};

} // namespace pollex
