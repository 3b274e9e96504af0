#pragma once

#include "core/models/trellis.h"
#include "core/music/hand_size.h"
#include "core/music/piece.h"

#include <nlohmann/json_fwd.hpp>

#include <memory>

namespace pollex {

/// What one hand has to play. Both lists are in onset order.
struct HandPart {
    Hand hand = Hand::Right;
    std::vector<Note> notes;
    std::vector<Note> otherHand; ///< Context, which a model may ignore.
    HandSize size;
    bool isFragment = false; ///< A few notes cut from a piece, which are no tune of their own.
};

[[nodiscard]] HandPart handPart(std::span<const Note> notes, Hand hand, HandSize size = {}, bool withContext = true);

/// What is fixed before decoding. Each list is empty or has an entry per note of the hand.
struct Constraints {
    std::span<const Pin> pins;
    std::span<const FingerSet> candidates; ///< The fingers open to each note without a pin; never an empty set.
    /// What something outside the model, such as a jump, adds to the log probability of each finger. `trellis` leaves
    /// it out.
    std::span<const PerFinger<float>> leanings;

    [[nodiscard]] Pin pin(std::size_t note) const { return pins.empty() ? Pin() : pins[note]; }

    /// The finger from which the hand goes on after a note that it has struck with `finger`.
    [[nodiscard]] Finger leaving(std::size_t note, Finger finger) const
    {
        return pins.empty() || pins[note].size() < 2 ? finger : pins[note].last().finger;
    }

    [[nodiscard]] FingerSet allowed(std::size_t note) const
    {
        if (const Pin pinned = pin(note))
            return FingerSet::only(pinned.finger());
        return candidates.empty() ? FingerSet::all() : candidates[note];
    }
};

/// A model bound to one hand's notes, with all the work done that does not depend on pins. Threads may share it. It
/// must not outlive its estimator. Both queries throw `Cancelled` when stopped.
class Decoder {
public:
    virtual ~Decoder() = default;

    /// The best fingering within the constraints; there always is one.
    [[nodiscard]] virtual HandEstimate best(const Constraints& constraints, std::stop_token stop = {}) const;

    /// Each note's probability for each finger, given the constraints.
    [[nodiscard]] virtual std::vector<FingerProbabilities> probabilities(const Constraints& constraints,
                                                                         std::stop_token stop = {}) const;

    /// The trellis refers to this decoder and to the lists of `constraints`.
    [[nodiscard]] virtual std::unique_ptr<Trellis> trellis(const Constraints& constraints) const = 0;

    /// The same with the leanings, and with its `terms`.
    [[nodiscard]] virtual std::unique_ptr<Trellis> leaningTrellis(const Constraints& constraints,
                                                                  std::stop_token stop) const;

protected:
    /// Scores are divided by `temperature` to give probabilities that come true as often as they say.
    Decoder(std::size_t notes, double temperature) : m_notes(notes), m_temperature(temperature) {}

private:
    std::size_t m_notes;
    double m_temperature;
};

/// Chooses a finger for every note of one hand. Immutable once built, so threads may share it.
class Estimator {
public:
    virtual ~Estimator() = default;

    [[nodiscard]] virtual std::unique_ptr<Decoder> prepare(const HandPart& part, std::stop_token stop = {}) const = 0;

    /// Whether `prepare` looks at `HandPart::otherHand`.
    [[nodiscard]] virtual bool readsOtherHand() const { return false; }

    /// The share of its probabilities, from 0 to 1, that is left for reasons that the model cannot see.
    [[nodiscard]] virtual float leeway() const { return 0; }

    /// The best fingering that keeps every pin. `notes` is one hand's, in onset order; `pins` has one entry per note.
    [[nodiscard]] HandEstimate estimate(std::span<const Note> notes, std::span<const Pin> pins,
                                        std::stop_token stop = {}) const;

    /// The `kind` and the `model` of its model file.
    [[nodiscard]] virtual std::string_view kind() const = 0;
    [[nodiscard]] virtual nlohmann::json toJson() const = 0;
};

using Model = std::shared_ptr<const Estimator>;

} // namespace pollex
