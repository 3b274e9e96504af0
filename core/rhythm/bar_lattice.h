#pragma once

#include "core/rhythm/metre_network.h"

#include <optional>

namespace pollex {

/// Whether the steps between moments are certain, as in a typeset file, or may have been misheard.
enum class Steps : bool { Certain, Heard };

/// How a moment is written.
struct Placing {
    int step = 0;  ///< From the moment before, in written ticks; 0 makes one chord of the two.
    int place = 0; ///< Within its bar.
};

/// A hidden Markov model of where in its bar each moment stands. The network says how strong a place each seems to
/// have. From one to the next, the place moves on by the step that was heard; now and then by another, since the player
/// paused or the beat slipped; and very seldom past a bar of another length.
class BarLattice {
public:
    using Chances = std::vector<float>; ///< Of each place in the bar.

    /// Keeps the moments, which must not be none, and the answers.
    BarLattice(std::span<const Moment> moments, const Answers& answers, const Barring& barring, Steps steps);

    /// The log likelihood of the barring, over all paths or over those that start at one place.
    [[nodiscard]] double evidence(std::optional<int> firstPlace = {}) const;
    /// By the Viterbi algorithm.
    [[nodiscard]] std::vector<Placing> bestPath(std::optional<int> firstPlace = {}) const;
    /// For each moment, by the forward-backward algorithm.
    [[nodiscard]] std::vector<Chances> chancesOfPlaces(std::optional<int> firstPlace = {}) const;

private:
    struct Move {
        int step = 0;
        int advance = 0; ///< Within the bar. It differs from the step where a bar has another length.
        float chance = 0;
    };

    [[nodiscard]] std::vector<Move> movesTo(std::size_t moment) const;
    [[nodiscard]] Chances start(std::optional<int> firstPlace) const;
    /// Lets each place move ahead to a moment, or back from it.
    [[nodiscard]] Chances moved(const Chances& chances, std::size_t moment, int direction) const;
    /// Weighs the places by the network's answer, and returns the logarithm of what made their sum 1 again.
    double weigh(Chances& chances, std::size_t moment) const;

    std::span<const Moment> m_moments;
    const Answers& m_answers;
    Barring m_barring;
    Steps m_steps;
    std::vector<Level> m_levels; ///< Of each place.
};

} // namespace pollex
