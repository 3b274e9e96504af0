#pragma once

#include "core/models/alternatives.h"
#include "core/models/rivals.h"
#include "core/models/suggester.h"

namespace pollex {

/// A note's finger against the likeliest other one.
struct NextBest {
    Finger finger = Finger::Thumb;
    bool isLikelier = false; ///< Than the present finger, for this note alone.
    bool playable = true;
    std::vector<Choice> changes; ///< To the piece's notes, this one among them.
    /// By how much each term prefers the present finger, the most first. Those that hardly care are left out.
    std::vector<TermScore> terms;
};

/// Compares the working fingering of one hand with others, by the very score from which it and its probabilities came.
class Weighing {
public:
    /// `pins` and `working` have an entry for each note of the piece. Only the notes in `passage` may be asked about,
    /// and those far from it stay as they are. `suggester` must outlive it.
    Weighing(const Suggester& suggester, std::span<const Pin> pins, const Fingering& working, Hand hand,
             IndexRange passage, std::stop_token stop = {});

    /// Nothing for a pinned note.
    [[nodiscard]] std::optional<NextBest> nextBest(std::size_t note, const FingerProbabilities& probabilities);

    /// Up to `count` different plans for the passage, the present one first and then the best. All keep the pins, and
    /// each has a finger of its own on the `doubtful` note.
    [[nodiscard]] std::vector<Alternative> ways(std::size_t count, std::optional<std::size_t> doubtful = {}) const;

private:
    /// Among the hand's notes.
    [[nodiscard]] std::size_t placeOf(std::size_t note) const;
    [[nodiscard]] std::vector<FingerSet> candidatesOf() const;
    /// The best fingering with `finger` on a note, for as far as it departs from the working one around that note.
    [[nodiscard]] std::optional<Rival> departure(std::size_t place, Finger finger) const;
    [[nodiscard]] std::vector<TermScore> termsAgainst(const Rival& rival, std::size_t place);
    [[nodiscard]] Alternative wayOf(const Rival& rival) const;
    std::span<const std::size_t> m_notes;
    IndexRange m_passage;
    std::vector<Pin> m_pins;
    std::vector<Finger> m_working;
    std::vector<FingerSet> m_candidates;
    std::unique_ptr<Trellis> m_trellis;
    Rivals m_rivals;
};

} // namespace pollex
