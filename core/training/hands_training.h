#pragma once

#include "core/hands/hand_separator.h"
#include "core/support/progress.h"
#include "core/training/corpus.h"

namespace pollex {

/// Fits both forms of the separator to the hands of the corpus. `epochs` may be 0 for the usual number.
[[nodiscard]] HandSeparator trainHands(const Corpus& corpus, int epochs, std::uint64_t seed,
                                       const Progress& progress = {});

/// The share of notes whose hand the separator finds: as they are, or put on a grid first.
[[nodiscard]] double handAccuracy(const HandSeparator& separator, const Corpus& corpus, HandSeparator::Form form,
                                  bool onGrid);

} // namespace pollex
