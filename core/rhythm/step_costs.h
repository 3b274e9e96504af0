#pragma once

#include <compare>
#include <map>
#include <span>
#include <vector>

namespace pollex {

/// A step from one written onset to the next, in ticks.
struct RhythmStep {
    int beat = 0;     ///< A quarter note, plain or dotted.
    int place = 0;    ///< Within the beat, where it starts.
    int previous = 0; ///< The step before it.
    int length = 0;

    auto operator<=>(const RhythmStep&) const = default;
};

using StepCounts = std::map<RhythmStep, float>;

/// Of written onsets in order, of which many may be the same.
[[nodiscard]] StepCounts countSteps(std::span<const int> onsets, int beat);

/// How unusual each step is, as a negative log probability: the score model of a metrical HMM.
class StepCosts {
public:
    /// `general` is of many pieces. With a piece's `own` steps, a figure that it often has becomes the cheap one.
    StepCosts(int beat, const StepCounts& general, const StepCounts& own = {});

    [[nodiscard]] int beat() const { return m_beat; }
    /// The step starts and ends at writable places.
    [[nodiscard]] float of(int place, int previous, int length) const;
    /// For a note that has no step before it.
    [[nodiscard]] float ofPlace(int place) const;

private:
    int m_beat;
    std::vector<float> m_costs;
};

} // namespace pollex
