#include "core/formats/outside/installed.h"

#include "core/support/process.h"
#include "core/support/text.h"

namespace fs = std::filesystem;

namespace pollex {
namespace {

fs::path folderIn(const char* variable, const fs::path& otherwise = {})
{
    const char* value = std::getenv(variable);
    return value != nullptr && *value != '\0' ? fs::path(value) : otherwise;
}

// Platform: Flatpaks and AppImages are Linux's.
std::optional<fs::path> findFlatpak(const char* name)
{
    for (const fs::path& root : {folderIn("XDG_DATA_HOME", folderIn("HOME") / ".local/share"), fs::path("/var/lib")})
        if (auto launcher = findProgram(root / "flatpak/exports/bin" / name))
            return launcher;
    return findProgram(name);
}

/// The newest in the folders where people keep them.
std::optional<fs::path> findAppImage(std::string_view start)
{
    const fs::path home = folderIn("HOME");
    std::optional<fs::path> newest;
    std::error_code ignored;
    for (const fs::path& folder : {home / "Applications", home / "AppImages", home / ".local/bin", home / "bin",
                                   fs::path("/usr/local/bin"), fs::path("/opt")}) {
        for (const auto& entry : fs::directory_iterator(folder, ignored)) {
            const fs::path& file = entry.path();
            const std::string name = lowerCase(file.filename().string());
            if (name.starts_with(start) && name.ends_with(".appimage") && findProgram(file) &&
                (!newest || fs::last_write_time(file, ignored) > fs::last_write_time(*newest, ignored)))
                newest = file;
        }
    }
    return newest;
}

} // namespace

std::optional<fs::path> findInstalled(const Installations& ways)
{
    if (const char* chosen = std::getenv(ways.variable))
        return findProgram(chosen);
    std::vector<fs::path> candidates(ways.names.begin(), ways.names.end());
    candidates.insert(candidates.end(), ways.places.begin(), ways.places.end());
    for (const fs::path& candidate : candidates)
        if (auto program = findProgram(candidate))
            return program;
    if (auto flatpak = findFlatpak(ways.flatpak))
        return flatpak;
    return findAppImage(ways.appImage);
}

Command commandFor(const fs::path& program, const std::vector<std::string>& arguments, const fs::path& folder,
                   const std::vector<std::string>& variables, bool awaited)
{
    const std::string name = program.filename().string();
    const auto flatpak = name.starts_with("org.") ? findProgram("flatpak") : std::nullopt;
    if (!flatpak)
        return {program, arguments};
    Command command{*flatpak, {"run"}};
    if (awaited)
        command.arguments.emplace_back("--die-with-parent");
    command.arguments.push_back("--filesystem=" + folder.string());
    for (const std::string& variable : variables)
        command.arguments.push_back("--env=" + variable);
    command.arguments.push_back(name);
    command.arguments.insert(command.arguments.end(), arguments.begin(), arguments.end());
    return command;
}

} // namespace pollex
