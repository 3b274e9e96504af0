#pragma once

#include "core/training/corpus.h"

namespace pollex {

/// How a model does on the marks of a corpus, all pieces pooled. Shares are from 0 to 1.
struct Accuracy {
    std::size_t marks = 0;
    double matched = 0;
    double matchedWithPins = 0;  ///< Of the other marks, with every second mark of each hand pinned.
    double calibrationError = 0; ///< The mean gap between a suggestion's probability and its success, in ten bins.
    std::size_t faults = 0;      ///< Shared, crossed and busy fingers in its estimates.
    /// The share of marks that a pianist corrects who goes from left to right and pins what lies behind, in the first
    /// 500 notes of the pieces that have at least 30% marked.
    double corrected = 0;
    /// Of the notes whose four chords on either side have come before in keys and rhythm, those that get another
    /// finger.
    double inconsistent = 0;
};

[[nodiscard]] Accuracy measureAccuracy(const Model& model, const Corpus& corpus, std::stop_token stop = {});

/// `Accuracy::matched` alone, which is quicker.
[[nodiscard]] double shareMatched(const Model& model, const Corpus& corpus, std::stop_token stop = {});

/// `Accuracy::inconsistent` of the fingers that the pieces have.
[[nodiscard]] double shareInconsistent(const Corpus& corpus);

/// The marks of one hand or piece with every second one of each hand left out, starting with the first or second.
[[nodiscard]] Fingering everySecondMark(Fingering marks, bool keepFirst = true);

/// The temperature at which the model's probabilities predict the marks with the least squared error. Unlike the
/// likelihood, that is not swayed by misprints and by marks that the model forbids.
[[nodiscard]] double fitTemperature(const Estimator& model, const Corpus& corpus, std::stop_token stop = {});

} // namespace pollex
