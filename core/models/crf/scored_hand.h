#pragma once

#include "core/models/crf/crf.h"
#include "core/models/crf/echo.h"
#include "core/models/crf/playable_paths.h"
#include "core/models/crf/terms/comfort.h"
#include "core/models/crf/terms/positions.h"

#include <mutex>

namespace pollex {

using PinsByStroke = std::vector<std::optional<Finger>>;

/// A number for each finger of each stroke.
using StrokeTable = std::vector<PerFinger<float>>;

/// One hand with all of its score that does not depend on pins: the network's, and the terms from stroke to stroke.
/// Threads may share it.
class ScoredHand {
public:
    /// `model` must outlive it.
    ScoredHand(const Crf& model, const HandPart& part, const StrokeFeatures& features, std::stop_token stop);

    [[nodiscard]] const Strokes& strokes() const { return m_strokes; }
    [[nodiscard]] const Preferences& preferences() const { return m_preferences; }
    [[nodiscard]] const Positions& positions() const { return m_positions; }
    [[nodiscard]] ScoredStrokes scored() const;

    /// The network's score and each term's, for the strokes in `range`. `fingerOf` gives a stroke's finger.
    [[nodiscard]] std::vector<TermScore> terms(const std::function<Finger(std::size_t)>& fingerOf,
                                               IndexRange range) const;

    /// Each finger's probability with `bonus` added. It is quick, as it rules out no fingering for its faults.
    [[nodiscard]] StrokeTable shares(const Constraints& constraints, const PinsByStroke& pins, const StrokeTable& bonus,
                                     std::stop_token stop) const;

    // Each is worked out when it is first needed.
    [[nodiscard]] const StrokeTable& sharesWithoutPins() const;
    [[nodiscard]] const Echoes& echoes() const;

private:
    void charge(const Preferences& preferences, std::size_t n, StepScores& scores) const;
    [[nodiscard]] float tanglesAt(std::size_t n, const std::function<Finger(std::size_t)>& fingerOf) const;

    const CrfParameters& m_model;
    Preferences m_preferences;
    HandSize m_size;
    Strokes m_strokes;
    Comfort m_comfort;
    Positions m_positions;
    std::vector<std::uint32_t> m_restrikes;
    std::vector<StepScores> m_scores;
    mutable std::once_flag m_sharesFound;
    mutable std::once_flag m_echoesFound;
    mutable StrokeTable m_shares;
    mutable std::optional<Echoes> m_echoes;
};

} // namespace pollex
