#include "core/analysis/statistics.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

namespace pollex {
namespace {

/// P(|T| > t), by the finite series for whole degrees of freedom (Abramowitz and Stegun, 26.7.3 and 26.7.4).
double twoSidedTail(double t, std::size_t freedom)
{
    const double angle = std::atan(t / std::sqrt(double(freedom)));
    const bool odd = freedom % 2 == 1;
    double sum = 0;
    double term = odd ? std::cos(angle) : 1;
    for (std::size_t power = odd ? 1 : 0; power + 2 <= freedom; power += 2) {
        sum += term;
        term *= std::pow(std::cos(angle), 2) * double(power + 1) / double(power + 2);
    }
    const double inside = odd ? 2 / std::numbers::pi * (angle + std::sin(angle) * sum) : std::sin(angle) * sum;
    return std::max(0.0, 1 - inside);
}

} // namespace

Summary summarise(std::span<const double> values)
{
    const auto count = static_cast<double>(values.size());
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
    double squares = 0;
    for (const double value : values)
        squares += (value - mean) * (value - mean);
    const double deviation = count > 1 ? std::sqrt(squares / (count - 1)) : 0;
    return {mean, deviation, deviation / std::sqrt(count)};
}

PairedTest pairedTest(std::span<const double> first, std::span<const double> second)
{
    std::vector<double> differences(first.size());
    std::ranges::transform(first, second, differences.begin(), std::minus());
    const Summary difference = summarise(differences);
    if (first.size() < 2 || difference.mean == 0)
        return {difference, 1};
    return {difference, twoSidedTail(std::abs(difference.mean) / difference.standardError, first.size() - 1)};
}

std::optional<Line> fitLine(std::span<const double> x, std::span<const double> y)
{
    if (x.empty() || summarise(x).deviation < 1e-12)
        return std::nullopt;
    const double meanX = summarise(x).mean;
    const double meanY = summarise(y).mean;
    double together = 0;
    double alone = 0;
    for (std::size_t n = 0; n < x.size(); ++n) {
        together += (x[n] - meanX) * (y[n] - meanY);
        alone += (x[n] - meanX) * (x[n] - meanX);
    }
    return Line{meanY - together / alone * meanX, together / alone};
}

} // namespace pollex
