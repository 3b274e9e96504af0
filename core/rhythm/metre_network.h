#pragma once

#include "core/rhythm/barring.h"
#include "core/rhythm/cues.h"

namespace pollex {

/// The questions that the network answers for each moment. Each has a range of outputs, one for each answer.
namespace question {
inline constexpr IndexRange level{0, std::size_t(Level::Count)};
inline constexpr IndexRange slip{level.last, level.last + 2}; ///< Whether the step to it was misheard: no, yes.
inline constexpr IndexRange metre{slip.last, slip.last + commonMetres.size()};
inline constexpr IndexRange barLength{metre.last, metre.last + 30}; ///< As heard, in sixths of a doubling.
inline constexpr IndexRange beatLength{barLength.last, barLength.last + 24};
inline constexpr std::array all{level, slip, metre, barLength, beatLength};
inline constexpr std::size_t outputs = beatLength.last;

inline constexpr std::size_t slipped = slip.first + 1;

[[nodiscard]] constexpr std::size_t answerFor(Level of)
{
    return level.first + std::size_t(of);
}

/// The outputs that speak for a barring as a whole. A metre that is not common has none of its own.
[[nodiscard]] std::vector<std::size_t> answersFor(const Barring& barring);
} // namespace question

// Neighbours' answers rest on much the same cues, so each counts for less than a fresh one. Training allows for these.
inline constexpr float worthOfLevel = 0.4F;
inline constexpr float worthOfBarring = 0.05F;

/// For each moment the log probabilities of the answers.
struct Answers {
    std::vector<float> values;

    [[nodiscard]] std::size_t moments() const { return values.size() / question::outputs; }
    [[nodiscard]] float at(std::size_t moment, std::size_t output) const
    {
        return values[moment * question::outputs + output];
    }
    [[nodiscard]] Answers within(IndexRange range) const;
};

/// One pass of a small convolutional network over the cues of moments. Its layers look in turn at a moment's neighbours
/// and at those that are a possible beat or bar away.
class MetreNetwork {
public:
    [[nodiscard]] static std::size_t weightCount();

    /// Keeps all that it is given. Only a pass that `learns` can give a gradient.
    MetreNetwork(std::span<const float> weights, std::span<const Moment> moments, std::span<const float> cues,
                 bool learns = false);

    [[nodiscard]] const Answers& answers() const { return m_answers; }
    /// Adds to the weights' gradient, from that of the outputs before they were made probabilities.
    void addGradient(std::span<const float> ofOutputs, std::span<float> gradient) const;

private:
    std::span<const float> m_weights;
    std::span<const Moment> m_moments;
    std::span<const float> m_cues;
    std::vector<std::vector<float>> m_inputs; ///< Of each layer.
    std::vector<float> m_last;
    Answers m_answers;
};

} // namespace pollex
