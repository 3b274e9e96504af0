#pragma once

#include "core/music/piece.h"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <stop_token>
#include <vector>

namespace pollex {

using State = std::uint16_t;

/// A move from a state of one step to a state of the next, with its log score.
struct Arc {
    State from = 0;
    State to = 0;
    double score = 0;
};

/// For each state of a step, the best way into it so far.
class BestArcs {
public:
    void reset(std::size_t states)
    {
        scores.assign(states, -std::numeric_limits<double>::infinity());
        sources.resize(states);
    }

    /// `before` is the score of the state that it comes from.
    void offer(const Arc& arc, double before)
    {
        const double score = before + arc.score;
        sources[arc.to] = score > scores[arc.to] ? arc.from : sources[arc.to];
        scores[arc.to] = std::max(scores[arc.to], score);
    }

    void keep(std::size_t states)
    {
        scores.resize(states);
        sources.resize(states);
    }

    std::vector<double> scores;
    std::vector<State> sources;
    std::vector<Arc> scratch; ///< Room for a trellis that lists its arcs first.
};

/// A finger for one of the hand's notes.
struct Choice {
    std::size_t note = 0;
    Finger finger = Finger::Thumb;
};

/// What one named part of a model adds to a score.
struct TermScore {
    std::string_view name;
    double score = 0;
    bool isInArcs = true; ///< Or else only `Decoder::best` adds it, to settle its choice.
};

/// The cost of what a model forbids. It is finite, so that notes or pins which leave no lawful fingering still get the
/// one that breaks the fewest rules.
inline constexpr double forbidden = 1e4;

/// All fingerings of a hand as paths through layers of states, which is all that decoding needs to know of a model.
/// Before step 0 there is the single state 0. Every step must be reachable, and every note decided by one step.
class Trellis {
public:
    virtual ~Trellis() = default;

    [[nodiscard]] virtual std::size_t steps() const = 0;

    /// Fills the empty `arcs` with those that lead into `step` and returns its number of states. The steps are first
    /// asked for in order, and then perhaps again in any order.
    virtual std::size_t expand(std::size_t step, std::vector<Arc>& arcs) = 0;

    /// One step of the Viterbi algorithm, from the scores of the states `before`. A trellis may override it to spare
    /// the list of arcs.
    virtual void advance(std::size_t step, std::span<const double> before, BestArcs& best);

    /// Appends what being in `state` after `step` decides.
    virtual void decide(std::size_t step, State state, std::vector<Choice>& choices) const = 0;

    /// The parts of a fingering's score that depend on the steps in `steps`, always the same ones in the same order.
    /// What they leave is the model's own.
    [[nodiscard]] virtual std::vector<TermScore> terms(std::span<const Finger> /*fingers*/, IndexRange /*steps*/) const
    {
        return {};
    }
};

struct HandEstimate {
    std::vector<Finger> fingers;
    double score = 0;                  ///< The model's log score; comparable between fingerings of the same notes.
    std::vector<Choice> substitutions; ///< The fingers that take keys over, where the model proposes that.
};

using FingerProbabilities = PerFinger<float>;

/// The Viterbi algorithm.
[[nodiscard]] HandEstimate bestPath(Trellis& trellis, std::size_t notes, std::stop_token stop);

/// The forward-backward algorithm, with every score divided by `temperature`.
[[nodiscard]] std::vector<FingerProbabilities> marginals(Trellis& trellis, std::size_t notes, double temperature,
                                                         std::stop_token stop);

} // namespace pollex
