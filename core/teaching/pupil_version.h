#pragma once

#include "core/formats/score.h"

namespace pollex {

/// Makes the pupil's version the present one. Where the score has none, it is made from the teacher's: the present one
/// or, if that is a pupil's, the first that is nobody's. It has the teacher's pins, and no suggestions yet.
/// Returns whether it is new. The score must have a version; a new one gets an id above `lastId` and above all others.
bool choosePupilsVersion(Score& score, const std::string& pupil, HandSize size, int lastId = 0);

/// The pinned notes that the present version's hand cannot take as they are fingered, or not in comfort, and that the
/// teacher's can. The fingering must be complete.
[[nodiscard]] std::vector<std::size_t> pinsOutOfReach(const Score& score);

} // namespace pollex
