#pragma once

#include "core/support/progress.h"

#include <cstdint>
#include <span>
#include <vector>

namespace pollex {

struct Trial {
    std::vector<double> point;
    double value = 0;
};

/// Maximises `objective` over the unit cube, with a Gaussian process and the mutual-information rule of Contal, Perchet
/// and Vayatis (2014). The first of the `iterations` trials is at `start`. Returns all trials in order.
[[nodiscard]] std::vector<Trial> searchBayesian(const std::function<double(std::span<const double>)>& objective,
                                                const std::vector<double>& start, std::size_t iterations,
                                                std::uint64_t seed, const Progress& progress = {});

} // namespace pollex
