#pragma once

#include "core/models/estimator.h"

#include <map>

namespace pollex::test {

struct LessonResult {
    std::size_t right = 0;
    std::size_t all = 0;
    std::string firstWrong;
};

/// How many patterns of each kind a model fingers wholly as the method books do, in all keys and at several tempi.
/// They are written out here, with model-labelled fingers, and share no code with the drills.
[[nodiscard]] std::map<std::string, LessonResult> takeLessons(const Model& model);

} // namespace pollex::test
