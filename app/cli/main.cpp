#include "app/cli/command.h"
#include "app/cli/console.h"
#include "core/support/platform.h"

#include <CLI/CLI.hpp>

namespace {

using namespace pollex::cli;

void declare(CLI::App& parser, const Option& option)
{
    CLI::Option* added = std::visit(
        [&]<typename T>(T* value) {
            if constexpr (std::is_same_v<T, bool>)
                return parser.add_flag(option.names, *value, option.help);
            else if constexpr (std::is_same_v<T, int>)
                return parser.add_option(option.names, *value, option.help)
                    ->check(CLI::Range(0, 1 << 30).description(""));
            else if constexpr (std::is_same_v<T, std::string>)
                return parser.add_option(option.names, *value, option.help)->capture_default_str();
            else
                return parser.add_option(option.names, *value, option.help)->type_name("PATH");
        },
        option.value);
    added->required(option.required);
    if (!option.choices.empty())
        added->check(CLI::IsMember(option.choices));
}

Status run(const std::vector<std::string>& arguments)
{
    const std::array commands{estimateCommand(), convertCommand(),   exerciseCommand(),  updateCommand(),
                              evaluateCommand(), checkCommand(),     followCommand(),    trainCommand(),
                              tuneCommand(),     agreementCommand(), reproduceCommand(), modelsCommand()};
    CLI::App parser("Suggests, checks and compares piano fingerings.", "pollex-cli");
    parser.set_version_flag("--version", "pollex-cli " POLLEX_VERSION);
    parser.require_subcommand(0, 1);
    for (const auto& command : commands) {
        CLI::App* subparser = parser.add_subcommand(command->name(), command->summary());
        for (const Option& option : command->options())
            declare(*subparser, option);
    }
    try {
        parser.parse(std::vector(arguments.rbegin(), arguments.rend() - 1)); // CLI11 takes them from the back.
    } catch (const CLI::ParseError& error) {
        return parser.exit(error) == 0 ? Status::Done : Status::BadUsage;
    }
    for (const auto& command : commands)
        if (parser.got_subcommand(command->name()))
            return command->run();
    std::cerr << parser.help();
    return Status::BadUsage;
}

} // namespace

int main(int argc, char** argv)
{
    pollex::platform::keepFreedMemory();
    try {
        return static_cast<int>(run(pollex::platform::startConsole(argc, argv)));
    } catch (const UsageError& error) {
        printError(error.what());
        return static_cast<int>(Status::BadUsage);
    } catch (const std::bad_alloc&) {
        printError("there is not enough memory");
    } catch (const std::exception& error) {
        printError(error.what());
    }
    return static_cast<int>(Status::Failed);
}
