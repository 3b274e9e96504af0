#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <variant>
#include <vector>

namespace pollex::cli {

using Paths = std::vector<std::filesystem::path>;

enum class Status { Done = 0, Failed = 1, BadUsage = 2 };

/// Arguments that make no sense together.
class UsageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// An option, or a positional argument if its name has no dash.
struct Option {
    std::string names;
    std::variant<bool*, int*, std::string*, std::filesystem::path*, Paths*> value;
    std::string help;
    bool required = false;
    std::vector<std::string> choices;
};

/// A subcommand, described as plain data: only main.cpp includes the parser, which is slow to compile.
class Command {
public:
    virtual ~Command() = default;

    [[nodiscard]] virtual std::string name() const = 0;
    [[nodiscard]] virtual std::string summary() const = 0;
    [[nodiscard]] virtual std::vector<Option> options() = 0;

    /// Throws `Error` for bad input and `UsageError` for bad usage.
    virtual Status run() = 0;
};

std::unique_ptr<Command> agreementCommand();
std::unique_ptr<Command> checkCommand();
std::unique_ptr<Command> convertCommand();
std::unique_ptr<Command> estimateCommand();
std::unique_ptr<Command> evaluateCommand();
std::unique_ptr<Command> exerciseCommand();
std::unique_ptr<Command> followCommand();
std::unique_ptr<Command> modelsCommand();
std::unique_ptr<Command> reproduceCommand();
std::unique_ptr<Command> trainCommand();
std::unique_ptr<Command> tuneCommand();
std::unique_ptr<Command> updateCommand();

} // namespace pollex::cli
