#pragma once

#include <string_view>
#include <vector>

namespace pollex {

/// Splits one line of a table into trimmed, unquoted fields, which view `line`. The separator is whichever of tabs,
/// semicolons, bars, commas and spaces gives `expected` fields or more; failing that, the one that gives most.
void splitRow(std::string_view line, std::size_t expected, std::vector<std::string_view>& fields);

} // namespace pollex
