#pragma once

#include "core/formats/score.h"
#include "core/models/suggester.h"

namespace pollex::cli {

/// Tab-separated, with a heading and a row for each fingered note of `score`, whose working fingering is `suggester`'s.
[[nodiscard]] std::string explainFingers(const Suggester& suggester, const Score& score);

} // namespace pollex::cli
