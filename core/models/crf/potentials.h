#pragma once

#include "core/models/crf/stroke_features.h"
#include "core/models/network/encoder.h"

namespace pollex {

/// What the CRF adds for one stroke, given its finger c and the fingers a and b of the two strokes before:
/// `near[5b + c] + far[5a + c] + triples[25a + 5b + c]`. Before the first stroke, a and b count as thumbs.
struct StepScores {
    std::array<float, 25> near{};
    std::array<float, 25> far{};
    std::uint32_t triples = 0; ///< Where its 125 start in the weights.
};

/// The semitones by which each pair of fingers must stretch more in one hand than in a medium one.
class SizeCosts {
public:
    explicit SizeCosts(HandSize size);

    /// Takes `weight` for each of them off the scores of stroke `n`.
    void charge(const Strokes& strokes, std::size_t n, float weight, StepScores& scores) const;

private:
    std::vector<float> m_costs; ///< Shaped like the pair tables; empty for a medium hand.
};

/// The CRF's scores as a function of its weights: the encoder's outputs, plus tables of finger pairs by interval, key
/// colours and timing and of finger triples by contour, plus a fixed prior from the spans of the fingers.
class Potentials {
public:
    static constexpr std::size_t outputs = 64; ///< 5 fingers, 25 near pairs, 25 far pairs and padding.

    explicit Potentials(Encoder encoder, HandSize size = {});

    [[nodiscard]] const Encoder& encoder() const { return m_encoder; }

    /// The encoder's weights come first, then the pair tables, then the triples.
    [[nodiscard]] std::size_t weightCount() const;

    [[nodiscard]] StepScores score(std::span<const float> weights, const Strokes& strokes, std::size_t n,
                                   std::span<const float> output) const;

    /// Runs the encoder along a whole hand and scores each stroke.
    [[nodiscard]] std::vector<StepScores> scoreAll(std::span<const float> weights, const StrokeFeatures& features,
                                                   std::stop_token stop) const;

    /// The reverse of `score`: takes a derivative by each near and far pair to the outputs and the pair tables.
    void backward(const StepScores& byScore, const Strokes& strokes, std::size_t n, std::span<float> byOutput,
                  std::span<float> gradient) const;

private:
    Encoder m_encoder;
    std::size_t m_firstTable;
    SizeCosts m_sizeCosts;
};

} // namespace pollex
