#pragma once

#include "core/formats/score.h"

#include <filesystem>

namespace pollex {

/// Reads a file as the window shows it: with hands, its own fingers as the first reference, and the other fingerings of
/// a PIG piece beside it as further ones. One of those that cannot be read becomes a warning. Throws `Error`.
[[nodiscard]] Score openPiece(const std::filesystem::path& path, const ReadOptions& options = {});

/// The names of the pieces that are compiled into the program.
[[nodiscard]] std::vector<std::string> sampleNames();
[[nodiscard]] Score openSample(std::string_view name);

} // namespace pollex
