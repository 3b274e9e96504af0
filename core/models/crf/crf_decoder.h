#pragma once

#include "core/models/crf/crf.h"

namespace pollex {

/// `model` must outlive it.
[[nodiscard]] std::unique_ptr<Decoder> makeCrfDecoder(const Crf& model, const HandPart& part, std::stop_token stop);

} // namespace pollex
