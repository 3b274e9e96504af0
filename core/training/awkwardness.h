#pragma once

#include "core/analysis/awkward_places.h"
#include "core/training/corpus.h"

namespace pollex {

/// How often each `Awkwardness` happens, all pieces pooled.
struct AwkwardnessCounts {
    struct Count {
        std::size_t places = 0;
        std::size_t chances = 0;
    };

    std::size_t notes = 0;
    std::array<Count, awkwardnessNames.size()> kinds{};
};

/// In the pieces' own fingers, however few.
[[nodiscard]] AwkwardnessCounts countAwkwardness(const Corpus& corpus);

/// The pieces with a model's estimates in the place of their fingers.
[[nodiscard]] Corpus withEstimates(Corpus corpus, const Model& model, HandSize size = {});

} // namespace pollex
