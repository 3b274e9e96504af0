#pragma once

#include "core/formats/score.h"

#include <filesystem>

namespace pollex::test {

/// A path in the folder of outside data.
[[nodiscard]] std::filesystem::path dataPath(const std::string& path);
[[nodiscard]] std::vector<std::filesystem::path> dataFiles(const std::string& folder);
[[nodiscard]] std::filesystem::path fixturePath(const std::string& name);

/// The paper's 30 test pieces, without fingers, laid end to end until there are that many notes.
[[nodiscard]] Score longPiece(std::size_t notes);

} // namespace pollex::test
