#pragma once

#include "core/rhythm/barring.h"
#include "core/rhythm/step_costs.h"
#include "core/training/rhythm/performer.h"

namespace pollex {

/// A performance as the beat tracker heard it, slips and all, with what the network should say of each moment.
struct Lesson {
    std::vector<Moment> moments;
    std::vector<float> cues;
    std::vector<Level> levels;
    std::vector<bool> slips;
    Barring barring;
};

class Lessons {
public:
    explicit Lessons(const StepCounts& steps);

    /// Varies the section, has it played, and listens.
    [[nodiscard]] Lesson draw(const Section& section, Random& random) const;

private:
    void hear(Piece& piece, const Section& section, Player player, Random& random) const;

    StepCosts m_simple;
    StepCosts m_compound;
};

} // namespace pollex
