#pragma once

#include "core/models/crf/crf.h"
#include "core/training/corpus.h"

namespace pollex {

/// The echo weights under which every second mark best predicts the others. The model must not have been trained on
/// `corpus`, or it would need no help from pins.
[[nodiscard]] std::vector<float> fitEcho(const CrfParameters& model, const Corpus& corpus, std::stop_token stop);

} // namespace pollex
