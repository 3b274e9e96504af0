#pragma once

#include "core/training/study/study.h"

#include <map>

namespace pollex {

/// The files of a study's report by name: report.html, which needs no other file, and a CSV file for each table.
[[nodiscard]] std::map<std::string, std::string> writeReport(const Study& study);

} // namespace pollex
