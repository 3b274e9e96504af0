// Platform: Linux, macOS and the other POSIX systems.
#ifndef _WIN32

#include "core/support/errors.h"
#include "core/support/platform.h"
#include "core/support/process.h"

#include <algorithm>
#include <csignal>
#include <sstream>
#include <thread>

#include <cerrno>
#include <fcntl.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <tuple>
#include <unistd.h>

extern char** environ;

namespace fs = std::filesystem;

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace pollex {
namespace {

bool isProgram(const fs::path& path)
{
    std::error_code ignored;
    return fs::is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0;
}

std::vector<char*> pointersTo(std::vector<std::string>& texts)
{
    std::vector<char*> pointers(texts.size() + 1);
    std::ranges::transform(texts, pointers.begin(), [](std::string& text) { return text.data(); });
    return pointers;
}

} // namespace

std::optional<fs::path> findProgram(const fs::path& name)
{
    if (name.has_parent_path())
        return isProgram(name) ? std::optional(name) : std::nullopt;
    const char* path = std::getenv("PATH");
    std::istringstream folders(path != nullptr ? path : "");
    for (std::string folder; std::getline(folders, folder, ':');)
        if (!folder.empty() && isProgram(folder / name))
            return folder / name;
    return std::nullopt;
}

bool runProgram(const fs::path& program, std::vector<std::string> arguments, std::vector<std::string> variables,
                std::chrono::seconds patience, std::stop_token stop)
{
    return runProgram(program, std::move(arguments), std::move(variables), patience, std::move(stop), "/dev/null",
                      [] {});
}

bool runProgram(const fs::path& program, std::vector<std::string> arguments, std::vector<std::string> variables,
                std::chrono::seconds patience, std::stop_token stop, const fs::path& log,
                const std::function<void()>& watch)
{
    arguments.insert(arguments.begin(), program.string());
    const auto given = std::ssize(variables);
    for (char** variable = environ; *variable != nullptr; ++variable) {
        const std::string_view entry = *variable;
        const auto sameName = [&](const std::string& ours) {
            return ours.starts_with(entry.substr(0, entry.find('=') + 1));
        };
        if (std::none_of(variables.begin(), variables.begin() + given, sameName))
            variables.emplace_back(entry);
    }

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT | O_TRUNC,
                                     S_IRUSR | S_IWUSR);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    // In a group of its own, so that what a wrapper script starts can be ended with it.
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    pid_t child = 0;
    const int error = posix_spawn(&child, program.c_str(), &actions, &attributes, pointersTo(arguments).data(),
                                  pointersTo(variables).data());
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0)
        return false;

    const auto deadline = std::chrono::steady_clock::now() + patience;
    int status = 0;
    while (waitpid(child, &status, WNOHANG) == 0) {
        if (stop.stop_requested() || std::chrono::steady_clock::now() > deadline)
            kill(-child, SIGKILL);
        watch();
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    throwIfStopped(stop);
    return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

std::FILE* platform::openFile(const fs::path& path, const char* mode)
{
    return std::fopen(path.c_str(), mode);
}

bool platform::syncFile(std::FILE* file)
{
    return fsync(fileno(file)) == 0 || errno == EINVAL;
}

std::error_code platform::renameOver(const fs::path& from, const fs::path& to)
{
    std::error_code error;
    fs::rename(from, to, error);
    return error;
}

void platform::syncFolder(const fs::path& folder)
{
    if (const int handle = open((folder / ".").c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC); handle >= 0) {
        fsync(handle);
        close(handle);
    }
}

void platform::copyOwner(const fs::path& original, const fs::path& path)
{
    if (struct stat facts{};
        stat(original.c_str(), &facts) == 0 && chown(path.c_str(), facts.st_uid, facts.st_gid) != 0)
        std::ignore = chown(path.c_str(), static_cast<uid_t>(-1), facts.st_gid);
}

std::vector<std::string> platform::startConsole(int argc, char** argv)
{
    return {argv, argv + argc};
}

void platform::keepFreedMemory()
{
#ifdef __GLIBC__
    constexpr int most = 32 << 20;
    mallopt(M_MMAP_THRESHOLD, most);
    mallopt(M_TRIM_THRESHOLD, 2 * most);
#endif
}

void platform::joinConsole() {}
void platform::showIfUnheard(const std::string& /*text*/) {}

bool platform::errorsGoToTerminal()
{
    return isatty(STDERR_FILENO) != 0;
}

std::vector<fs::path> platform::usualMuseScorePlaces()
{
    return {"/Applications/MuseScore 4.app/Contents/MacOS/mscore",
            "/Applications/MuseScore 3.app/Contents/MacOS/mscore"};
}

std::vector<fs::path> platform::usualAudiverisPlaces()
{
    return {"/opt/audiveris/bin/Audiveris", "/Applications/Audiveris.app/Contents/MacOS/Audiveris"};
}

platform::Display platform::display()
{
#ifdef __APPLE__
    return Display::Always;
#else
    const auto isSet = [](const char* name) { return std::getenv(name) != nullptr && *std::getenv(name) != '\0'; };
    return isSet("DISPLAY") || isSet("WAYLAND_DISPLAY") ? Display::Named : Display::None;
#endif
}

} // namespace pollex

#endif
