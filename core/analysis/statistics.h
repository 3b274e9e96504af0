#pragma once

#include <optional>
#include <span>

namespace pollex {

struct Summary {
    double mean = 0;
    double deviation = 0; ///< Of the sample; 0 for a single value.
    double standardError = 0;
};

/// `values` must not be empty.
[[nodiscard]] Summary summarise(std::span<const double> values);

struct PairedTest {
    Summary difference;
    double p = 1; ///< Two-sided, by Student's t.
};

/// Tests whether the mean of `first` minus `second` is zero. Both have the same size, which is not 0.
[[nodiscard]] PairedTest pairedTest(std::span<const double> first, std::span<const double> second);

struct Line {
    double intercept = 0;
    double slope = 0;
};

/// By least squares; nothing unless `x` has two different values.
[[nodiscard]] std::optional<Line> fitLine(std::span<const double> x, std::span<const double> y);

} // namespace pollex
