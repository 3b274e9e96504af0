#pragma once

#include "core/models/dnn.h"
#include "core/support/progress.h"
#include "core/training/corpus.h"

namespace pollex {

/// Fits each hand's network to that hand's marked notes, by Adam. `epochs` may be 0 for the usual number.
[[nodiscard]] Model trainDnn(WindowNetwork::Kind kind, const Corpus& corpus, int epochs, std::uint64_t seed,
                             const Progress& progress = {});

} // namespace pollex
