#pragma once

#include "core/training/training.h"

namespace pollex {

struct Tuning {
    Model model; ///< With the best weights, and tables counted from all pieces.
    std::vector<std::pair<std::string, double>> weights;
    std::size_t piecesSetAside = 0;
    double before = 0; ///< The share of their marks that the starting weights match.
    double after = 0;
};

/// Tunes the weights of the HMM called `name` as in section 6.1, but on pieces set aside from the corpus, where the
/// paper uses its test set. It starts from the weights of `options.start`, or else the published ones. Throws `Error`.
[[nodiscard]] Tuning tune(std::string_view name, const Corpus& corpus, const TrainingOptions& options,
                          std::size_t iterations = 200, const Progress& progress = {});

} // namespace pollex
