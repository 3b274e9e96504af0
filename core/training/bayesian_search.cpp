#include "core/training/bayesian_search.h"

#include "core/analysis/statistics.h"
#include "core/support/random.h"

#include <Eigen/Cholesky>

#include <algorithm>

namespace pollex {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using Points = std::vector<std::vector<double>>;

/// With a squared-exponential kernel of unit variance, for standardised values.
class GaussianProcess {
public:
    GaussianProcess(const Points& points, const VectorXd& values, double length) : m_points(points), m_length(length)
    {
        constexpr double noise = 1e-3; // A match rate is a staircase, not smooth.
        MatrixXd covariance = kernel(points);
        covariance.diagonal().array() += noise;
        m_factor.compute(covariance);
        m_weights = m_factor.solve(values);
        logLikelihood = -0.5 * values.dot(m_weights) - m_factor.matrixLLT().diagonal().array().log().sum();
    }

    double logLikelihood = 0;

    /// The mean and the variance at each place.
    [[nodiscard]] std::pair<VectorXd, VectorXd> predict(const Points& places) const
    {
        const MatrixXd cross = kernel(places);
        const VectorXd explained = m_factor.matrixL().solve(cross).colwise().squaredNorm();
        return {cross.transpose() * m_weights, (1 - explained.array()).max(0)};
    }

private:
    [[nodiscard]] MatrixXd kernel(const Points& places) const
    {
        return MatrixXd::NullaryExpr(std::ssize(m_points), std::ssize(places), [&](Index row, Index column) {
            double distance = 0;
            for (std::size_t axis = 0; const double value : m_points[std::size_t(row)])
                distance += std::pow(value - places[std::size_t(column)][axis++], 2);
            return std::exp(-distance / (2 * m_length * m_length));
        });
    }

    Points m_points;
    double m_length;
    Eigen::LLT<MatrixXd> m_factor;
    VectorXd m_weights;
};

/// Fitted with the likeliest of a few length scales.
GaussianProcess fitProcess(std::span<const Trial> trials)
{
    Points points;
    std::vector<double> values;
    for (const auto& [point, value] : trials) {
        points.push_back(point);
        values.push_back(value);
    }
    const Summary summary = summarise(values);
    const VectorXd standard =
        (VectorXd::Map(values.data(), std::ssize(values)).array() - summary.mean) / std::max(summary.deviation, 1e-12);
    std::vector<GaussianProcess> fits;
    for (const double length : {0.1, 0.2, 0.4, 0.8})
        fits.emplace_back(points, standard, length);
    return *std::ranges::max_element(fits, {}, &GaussianProcess::logLikelihood);
}

/// Half of them anywhere, and half near the best so far.
Points drawCandidates(const std::vector<double>& best, Random& random)
{
    Points candidates(600, best);
    for (std::size_t index = 0; std::vector<double> & candidate : candidates) {
        const bool near = index++ % 2 == 1;
        const double radius = random.logUniform(0.02, 0.3);
        for (double& value : candidate)
            value = near ? std::clamp(value + random.uniform(-radius, radius), 0.0, 1.0) : random.uniform();
    }
    return candidates;
}

} // namespace

std::vector<Trial> searchBayesian(const std::function<double(std::span<const double>)>& objective,
                                  const std::vector<double>& start, std::size_t iterations, std::uint64_t seed,
                                  const Progress& progress)
{
    const double alpha = std::log(2 / 1e-6);
    Random random(seed);
    std::vector<Trial> trials{{start, objective(start)}};
    double gamma = 0; // The variances of the points chosen so far: the information gained.
    while (trials.size() < iterations) {
        progress.reach(double(trials.size()) / double(iterations));
        const Points candidates = drawCandidates(std::ranges::max_element(trials, {}, &Trial::value)->point, random);
        Index chosen = 0;
        if (trials.size() > 2 * start.size()) { // Until then there is too little to fit, and points are random.
            const auto [mean, variance] = fitProcess(trials).predict(candidates);
            (mean.array() + std::sqrt(alpha) * ((variance.array() + gamma).sqrt() - std::sqrt(gamma)))
                .maxCoeff(&chosen);
            gamma += variance[chosen];
        }
        trials.push_back({candidates[std::size_t(chosen)], objective(candidates[std::size_t(chosen)])});
    }
    return trials;
}

} // namespace pollex
