#pragma once

#include "ui/export/printout.h"
#include "ui/settings/pupils.h"

namespace pollex {

/// The pages of each pupil in turn, from their version of the score. One who has none gets it for this print alone.
/// `score` has a complete working fingering, and there is a pupil. Throws `Error` with the cause.
[[nodiscard]] std::unique_ptr<Printout> makePrintoutFor(std::span<const PupilProfile> pupils, Score score,
                                                        const PrintOptions& options, ModelShelf& shelf,
                                                        std::stop_token stop);

} // namespace pollex
