#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

namespace pollex {

/// `name` if it is a path to a program, else the first program of that name on the `PATH`.
[[nodiscard]] std::optional<std::filesystem::path> findProgram(const std::filesystem::path& name);

/// Runs a program without a shell, its output discarded and `variables` (NAME=value) put before the environment.
/// Returns whether it succeeded within `patience`. When stopped, it ends the program, with all that it has started,
/// and throws `Cancelled`.
[[nodiscard]] bool runProgram(const std::filesystem::path& program, std::vector<std::string> arguments,
                              std::vector<std::string> variables, std::chrono::seconds patience, std::stop_token stop);

/// The same, with both its outputs in the file `log`. While it runs, `watch` is called often, and must not throw.
[[nodiscard]] bool runProgram(const std::filesystem::path& program, std::vector<std::string> arguments,
                              std::vector<std::string> variables, std::chrono::seconds patience, std::stop_token stop,
                              const std::filesystem::path& log, const std::function<void()>& watch);

} // namespace pollex
