#pragma once

#include "core/models/crf/potentials.h"
#include "core/models/estimator.h"

#include <unordered_map>

namespace pollex {

/// A hand's strokes with everything about them that does not depend on pins.
struct ScoredStrokes {
    const Strokes& strokes;
    std::span<const StepScores> scores;
    std::span<const float> weights;
    HandSize size;
    /// Empty, or for each stroke a later one that should have the same finger; 0 for none.
    std::span<const std::uint32_t> restrikes;
    float costOfRefingering = 0; ///< Where it has another.
    /// Empty, or for each stroke the first later one that its key is not held through.
    std::span<const std::uint32_t> holdEnds;
    float costOfTangle = 0;
};

/// The fingerings of a hand that have no fault, or the fewest. A state is the fingers of the last two strokes, which
/// the scores need, and of up to four older ones whose keys are still down or about to be struck again.
///
/// Each step keeps only its arcs with the least fault. That keeps every faultless fingering, and few enough states.
class PlayablePaths final : public Trellis {
public:
    /// `bonus` adds to the score of each finger on each stroke.
    PlayablePaths(const ScoredStrokes& hand, const Constraints& constraints, std::vector<PerFinger<float>> bonus);

    [[nodiscard]] std::size_t steps() const override { return m_hand.strokes.size(); }
    std::size_t expand(std::size_t step, std::vector<Arc>& arcs) override;
    void advance(std::size_t step, std::span<const double> before, BestArcs& best) override;
    void decide(std::size_t step, State state, std::vector<Choice>& choices) const override;

private:
    static constexpr std::size_t mostSlots = 6;
    using Key = std::uint32_t; ///< Three bits for the finger in each slot, the latest stroke lowest.

    /// The states after one step, and the strokes whose fingers they remember.
    struct Layer {
        std::size_t firstKey = 0;
        std::array<std::uint32_t, mostSlots> strokes{};
        std::uint16_t slots = 2;
        std::uint16_t states = 0;
    };

    /// What each finger adds on a new stroke, for each finger that an earlier one may have. Nothing is positive.
    struct Costs {
        PerFinger<PerFinger<float>> scores{};
        PerFinger<PerFinger<float>> faults{};
    };

    /// All that such costs depend on.
    struct Meeting {
        Overlap overlap = Overlap::None;
        bool heldThrough = false;
        int earlierKey = 0;
        int key = 0;
        std::optional<Finger> substitute; ///< It has taken the earlier key over.
    };

    /// A slot that has such costs.
    struct Clash {
        unsigned shift = 0;
        const Costs* costs = nullptr;
    };

    /// The arcs from one state, by the new stroke's finger.
    struct Fan {
        PerFinger<float> scores{};
        PerFinger<float> faults{};
        State family = 0;
    };

    /// The states of a step that differ only in the new stroke's finger, and the best way into each.
    struct Family {
        Key kept = 0; ///< The other slots.
        PerFinger<float> scores{};
        PerFinger<float> sources{};
        PerFinger<State> states{};
    };

    [[nodiscard]] std::size_t restrikeOf(std::size_t stroke) const;
    /// Fills the fans, and lists the families that they lead to. Returns what the least fault adds.
    float spreadFans(const Layer& before, const Layer& after, std::size_t step);
    /// Closes the arcs into `step` that have more than the least fault, and numbers its states. Returns the cost of
    /// that fault. The families' scores go on from `before` less its first, unless it is empty.
    double enter(std::size_t step, std::span<const double> before);
    void limitChord(IndexRange chord);
    [[nodiscard]] Pin pinOf(std::size_t stroke) const;
    [[nodiscard]] Layer layerAfter(const Layer& before, std::size_t step) const;
    [[nodiscard]] const Costs& costsOf(const Meeting& meeting);
    void findClashes(const Layer& before, std::size_t step);

    ScoredStrokes m_hand;
    Constraints m_constraints;
    std::vector<PerFinger<float>> m_bonus;
    std::vector<FingerSet> m_allowed;
    std::vector<Finger>
        m_highest; ///< The highest finger that leaves enough fingers and reach for the rest of the chord.
    std::vector<Layer> m_layers;
    std::vector<Key> m_keys;
    Costs m_costsOfRestrike;
    std::unordered_map<int, Costs> m_knownCosts;
    std::vector<Clash> m_clashes;
    std::vector<Fan> m_fans;
    std::vector<Family> m_families;
    std::vector<State> m_familyAfterKey; ///< One more than the family; 0 between steps.
};

} // namespace pollex
