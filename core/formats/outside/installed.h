#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace pollex {

/// The ways in which another program may be installed.
struct Installations {
    const char* variable = nullptr; ///< If the environment has it, it names the program, and nothing else is tried.
    std::vector<const char*> names; ///< On the `PATH`, the best first.
    std::vector<std::filesystem::path> places;
    const char* flatpak = nullptr;
    std::string_view appImage; ///< How its file's name starts, in lower case.
};

[[nodiscard]] std::optional<std::filesystem::path> findInstalled(const Installations& ways);

struct Command {
    std::filesystem::path program;
    std::vector<std::string> arguments;
};

/// What starts a program that `findInstalled` has found. A Flatpak is let into `folder` and given `variables`; if it
/// is `awaited`, it ends with its launcher.
[[nodiscard]] Command commandFor(const std::filesystem::path& program, const std::vector<std::string>& arguments,
                                 const std::filesystem::path& folder, const std::vector<std::string>& variables = {},
                                 bool awaited = true);

} // namespace pollex
