#include "core/rhythm/barring_judge.h"

#include "core/rhythm/barring.h"

#include <Eigen/Core>

namespace pollex {
namespace {

constexpr Eigen::Index judgeInputs = barringFeatures;
constexpr Eigen::Index judgeUnits = 48;

/// The parts of a list of weights, or of their gradients.
template <typename Matrix, typename Vector>
struct JudgeLayers {
    explicit JudgeLayers(auto* values)
        : in(values, judgeUnits, judgeInputs), bias(values + in.size(), judgeUnits),
          out(values + in.size() + judgeUnits, judgeUnits)
    {
    }

    Eigen::Map<Matrix> in;
    Eigen::Map<Vector> bias;
    Eigen::Map<Vector> out;
};

using JudgeWeights = JudgeLayers<const Eigen::MatrixXf, const Eigen::VectorXf>;

} // namespace

std::size_t BarringJudge::weightCount()
{
    return std::size_t{judgeUnits * (judgeInputs + 2)};
}

BarringJudge::BarringJudge(std::span<const float> weights, std::span<const float> features)
    : m_weights(weights), m_features(features), m_hidden(features.size() / judgeInputs * judgeUnits),
      m_scores(features.size() / judgeInputs)
{
    const JudgeWeights layers(weights.data());
    const Eigen::Map<const Eigen::MatrixXf> inputs(features.data(), judgeInputs, std::ssize(m_scores));
    Eigen::Map<Eigen::MatrixXf> hidden(m_hidden.data(), judgeUnits, inputs.cols());
    Eigen::Map<Eigen::ArrayXf> scores(m_scores.data(), inputs.cols());
    hidden = ((layers.in * inputs).colwise() + layers.bias).cwiseMax(0.0F);
    scores = hidden.transpose() * layers.out;
    scores -= scores.maxCoeff();
    scores -= std::log(scores.exp().sum());
}

void BarringJudge::addGradient(std::span<const float> ofScores, std::span<float> gradient) const
{
    const Eigen::Map<const Eigen::VectorXf> slopes(ofScores.data(), std::ssize(ofScores));
    const Eigen::Map<const Eigen::MatrixXf> inputs(m_features.data(), judgeInputs, slopes.size());
    const Eigen::Map<const Eigen::MatrixXf> hidden(m_hidden.data(), judgeUnits, slopes.size());
    const Eigen::MatrixXf ofHidden =
        (hidden.array() > 0).select(JudgeWeights(m_weights.data()).out * slopes.transpose(), 0.0F);
    JudgeLayers<Eigen::MatrixXf, Eigen::VectorXf> sums(gradient.data());
    sums.in += ofHidden * inputs.transpose();
    sums.bias += ofHidden.rowwise().sum();
    sums.out += hidden * slopes;
}

} // namespace pollex
