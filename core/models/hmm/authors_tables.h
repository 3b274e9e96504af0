#pragma once

#include "core/models/estimator.h"

namespace pollex {

/// Reads one of the `param_*.txt` files that the paper's authors publish. They hold tables only; which tables there
/// are tells the model, and the weights are the published ones. Throws `Error` with the line and the cause.
[[nodiscard]] Model readAuthorsTables(std::string_view text);

} // namespace pollex
