#pragma once

#include "core/models/estimator.h"

namespace pollex {

/// Pieces to learn from or to measure on, fully or partly fingered.
using Corpus = std::vector<FingeredPiece>;

/// Throws `Error` where no note has a finger.
void requireMarks(const Corpus& corpus);

struct CorpusSplit {
    Corpus kept;
    Corpus setAside;
};

/// Sets about `share` of the pieces aside, at least one and never all. Fingerings of the same music stay together, and
/// so do runs of neighbours, which tend to be from one edition. With a single piece, nothing is set aside.
[[nodiscard]] CorpusSplit splitCorpus(const Corpus& corpus, double share, std::uint64_t seed);

/// Lets `model` finger the notes that are at most three notes of their hand from a mark. Editions mark few
/// neighbouring notes, and the HMMs learn from neighbours only.
[[nodiscard]] Corpus completeNearMarks(Corpus corpus, const Model& model, std::stop_token stop);

} // namespace pollex
