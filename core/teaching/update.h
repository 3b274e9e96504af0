#pragma once

#include "core/formats/score.h"

namespace pollex {

struct ScoreUpdate {
    Score score;
    std::vector<std::string> lost; ///< Each pin or comment that has no place in it, in words.
};

/// Carries a project's versions, references and takes over to a changed state of its score. Notes that are new keep the
/// fingers that are printed for them. Suggestions are not carried. Throws `Error` if it is another piece.
[[nodiscard]] ScoreUpdate updateFromScore(Score project, const Score& changed, const std::stop_token& stop = {});

} // namespace pollex
