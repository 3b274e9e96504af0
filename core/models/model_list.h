#pragma once

#include "core/models/estimator.h"

namespace pollex {

/// A model that is compiled into the programs.
struct BundledModel {
    std::string_view name;
    std::string_view title;
    std::string_view summary;
    std::string_view file; ///< The text of its model file.
};

/// The first is the default.
[[nodiscard]] std::span<const BundledModel> bundledModels();

/// Nothing where no bundled model has that name. Each call reads the model afresh.
[[nodiscard]] Model bundledModel(std::string_view name);

/// Reads a model file of ours or one of the authors' `param_*.txt`. Throws `Error` with the cause.
[[nodiscard]] Model readModel(std::string_view text);

[[nodiscard]] std::string writeModel(const Estimator& model);

} // namespace pollex
