#pragma once

#include "core/models/trellis.h"

#include <optional>

namespace pollex {

/// A fingering, by where it departs from the best one.
struct Rival {
    std::vector<Choice> changes;
    double shortfall = 0; ///< How far its score is below the best.
};

/// The best fingering for any finger on any note, from one pass each way through a trellis, which must outlive it.
class Rivals {
public:
    Rivals(Trellis& trellis, std::size_t notes, std::stop_token stop);

    [[nodiscard]] const std::vector<Finger>& best() const { return m_best; }

    [[nodiscard]] std::size_t stepOf(std::size_t note) const { return m_stepOfNote[note]; }

    /// Nothing where the note cannot have that finger.
    [[nodiscard]] std::optional<Rival> with(std::size_t note, Finger finger) const;

private:
    /// A state, and the best path through it.
    struct Node {
        double score = 0;
        State from = 0;
        State to = 0;
    };

    [[nodiscard]] std::span<Node> nodesOf(std::size_t step);
    [[nodiscard]] const Node& nodeAt(std::size_t step, State state) const { return m_nodes[m_starts[step] + state]; }

    const Trellis& m_trellis;
    std::vector<Node> m_nodes;
    std::vector<std::size_t> m_starts{0};
    std::vector<State> m_bestPath;
    std::vector<Finger> m_best;
    std::vector<std::size_t> m_stepOfNote;
};

} // namespace pollex
