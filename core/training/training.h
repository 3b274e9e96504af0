#pragma once

#include "core/support/progress.h"
#include "core/training/hmm_training.h"

namespace pollex {

/// Each kind of model takes the options that apply to it.
struct TrainingOptions {
    Model start;     ///< A CRF to adapt, or an HMM whose weights and options are kept.
    Model completer; ///< Fingers the notes near each mark before an HMM counts them.
    PitchRepresentation pitches = PitchRepresentation::Lattice;
    bool chordRule = true;
    Symmetries symmetries;
    int epochs = 0; ///< 0 for the usual number.
    std::uint64_t seed = 1;
};

/// The names of the bundled models that can be trained.
[[nodiscard]] std::vector<std::string> trainableModels();

/// The one of those names that stands for models like this one. Throws `Error` where such a model learns nothing.
[[nodiscard]] std::string trainableKindOf(const Estimator& model);

/// Fits a model like the bundled one called `name`. Throws `Error` where the corpus has no marks.
[[nodiscard]] Model train(std::string_view name, const Corpus& corpus, const TrainingOptions& options = {},
                          const Progress& progress = {});

} // namespace pollex
