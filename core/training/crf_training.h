#pragma once

#include "core/models/crf/crf.h"
#include "core/support/progress.h"
#include "core/training/corpus.h"

namespace pollex {

struct CrfTraining {
    int epochs = 0; ///< 0 for the usual number.
    std::uint64_t seed = 1;
};

/// Maximises the likelihood of the marks, with unmarked notes summed out, on the corpus and on generated scales and
/// arpeggios. The same input gives the same model.
[[nodiscard]] CrfParameters trainCrf(const Corpus& corpus, const CrfTraining& options, const Progress& progress = {});

/// Moves a trained model a little toward the style of the corpus, which may be a single piece.
[[nodiscard]] CrfParameters adaptCrf(CrfParameters model, const Corpus& corpus, const CrfTraining& options,
                                     const Progress& progress = {});

} // namespace pollex
