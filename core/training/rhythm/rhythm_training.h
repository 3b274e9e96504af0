#pragma once

#include "core/rhythm/rhythm_model.h"
#include "core/support/progress.h"
#include "core/training/corpus.h"

namespace pollex {

/// Learns from scores, which need no fingers. Throws `Error` where none has bars in a usual metre.
[[nodiscard]] RhythmModel trainRhythm(const Corpus& corpus, std::uint64_t seed, const Progress& progress = {});

} // namespace pollex
