#pragma once

#include "core/hands/hand_separator.h"
#include "core/live/take.h"
#include "core/models/estimator.h"

namespace pollex {

/// How the notes of a take get their hands.
struct HandRule {
    enum class Kind : std::uint8_t { Separate, Split, RightOnly, LeftOnly };

    Kind kind = Kind::Separate;
    int splitKey = 60; ///< The lowest key of the right hand.
};

/// Gives the notes of a growing take provisional hands and fingers. It looks at the latest notes only, so an update
/// takes as long after an hour as at the start; fingers further back have settled.
class LiveFingering {
public:
    LiveFingering(Model model, std::shared_ptr<const HandSeparator> separator, HandRule rule, HandSize size);

    /// Call it whenever notes have been added.
    void update(Take& take);

    /// Gives all notes of a finished take their hands afresh.
    void separate(std::span<Note> notes, std::stop_token stop = {}) const;

    [[nodiscard]] const Fingering& fingering() const { return m_fingering; }

private:
    void applyRule(std::span<Note> notes, HandSeparator::Form form, std::stop_token stop) const;

    Model m_model;
    std::shared_ptr<const HandSeparator> m_separator;
    HandRule m_rule;
    HandSize m_size;
    Fingering m_fingering;
};

} // namespace pollex
