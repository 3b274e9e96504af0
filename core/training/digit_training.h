#pragma once

#include "core/models/digit_chooser.h"
#include "core/support/progress.h"
#include "core/teaching/essentials.h"
#include "core/training/corpus.h"

namespace pollex {

/// Learns where the partly fingered pieces of the corpus have their marks, from the fingering that `model` gives them.
/// `epochs` may be 0 for the usual number. Throws `Error` where there is no such piece.
[[nodiscard]] DigitChooser trainDigitChooser(const Corpus& corpus, const Model& model, int epochs, std::uint64_t seed,
                                             const Progress& progress = {});

/// How the essential fingers of a model's estimates do on the pieces that have a tenth to a half of their notes
/// marked, all pooled. Shares are from 0 to 1.
struct DigitAccuracy {
    double printed = 0;  ///< The share of the notes.
    double f1 = 0;       ///< Against the places of the marks.
    double restored = 0; ///< The share of the other fingers that come back when only these are pinned.
    double helped = 0;   ///< The share with a digit, of the notes at which a beginner would go wrong.
    double needless = 0; ///< The same of the other notes.
};

[[nodiscard]] DigitAccuracy measureDigits(const Model& model, const Corpus& corpus, Density density);

} // namespace pollex
