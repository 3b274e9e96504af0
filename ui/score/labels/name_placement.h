#pragma once

#include "ui/score/score_system.h"

namespace pollex {

/// Puts each name beside its head, clear of the labels that the system has, and breaks the staff lines behind it.
void placeNames(ScoreSystem& system, std::vector<std::pair<Label, QRectF>> namesAndHeads, double width);

} // namespace pollex
