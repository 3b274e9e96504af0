#pragma once

#include "core/models/estimator.h"

namespace pollex {

/// A decoder for one hand of a piece that has an order of playing. Each written note gets one finger, which suits the
/// way into it and out of it every time that it is played.
[[nodiscard]] std::unique_ptr<Decoder> prepareWithJumps(const Estimator& model, const Piece& piece, Hand hand,
                                                        HandSize size, std::stop_token stop);

} // namespace pollex
