// Platform: Windows.
#ifdef _WIN32

#include "core/support/errors.h"
#include "core/support/platform.h"
#include "core/support/process.h"

#include <algorithm>
#include <array>
#include <fcntl.h>
#include <io.h>
#include <sys/stat.h>
#include <windows.h>

namespace pollex {
namespace fs = std::filesystem;
namespace {

struct CloseObject {
    void operator()(HANDLE handle) const { CloseHandle(handle); }
};
using Object = std::unique_ptr<void, CloseObject>;

std::wstring wide(const std::string& utf8)
{
    return fs::path(std::u8string(utf8.begin(), utf8.end())).wstring();
}

/// As `CommandLineToArgvW` reads it back: backslashes are doubled only before a quotation mark.
std::wstring quotedArgument(const std::wstring& argument)
{
    std::wstring text = L"\"";
    std::size_t backslashes = 0;
    for (const wchar_t character : argument) {
        text.append(character == L'"' ? backslashes + 1 : 0, L'\\') += character;
        backslashes = character == L'\\' ? backslashes + 1 : 0;
    }
    return text.append(backslashes, L'\\') + L'"';
}

/// The first entry of a name counts.
std::wstring environmentWith(const std::vector<std::string>& variables)
{
    std::wstring block;
    for (const std::string& variable : variables)
        block += wide(variable) + L'\0';
    wchar_t* own = GetEnvironmentStringsW();
    for (std::wstring_view entry = own; !entry.empty(); entry = entry.data() + entry.size() + 1)
        block.append(entry) += L'\0';
    FreeEnvironmentStringsW(own);
    return block;
}

fs::path programFiles()
{
    const wchar_t* variable = _wgetenv(L"ProgramFiles");
    return variable != nullptr ? variable : L"C:/Program Files";
}

} // namespace

std::optional<fs::path> findProgram(const fs::path& name)
{
    std::array<wchar_t, 32768> found{};
    const DWORD length = SearchPathW(name.has_parent_path() ? nullptr : _wgetenv(L"PATH"), name.c_str(), L".exe",
                                     DWORD(found.size()), found.data(), nullptr);
    std::error_code ignored;
    return length > 0 && fs::is_regular_file(found.data(), ignored) ? std::optional<fs::path>(found.data())
                                                                    : std::nullopt;
}

bool runProgram(const fs::path& program, std::vector<std::string> arguments, std::vector<std::string> variables,
                std::chrono::seconds patience, std::stop_token stop)
{
    return runProgram(program, std::move(arguments), std::move(variables), patience, std::move(stop), "NUL", [] {});
}

bool runProgram(const fs::path& program, std::vector<std::string> arguments, std::vector<std::string> variables,
                std::chrono::seconds patience, std::stop_token stop, const fs::path& log,
                const std::function<void()>& watch)
{
    std::wstring line = quotedArgument(program.wstring());
    for (const std::string& argument : arguments)
        line += L' ' + quotedArgument(wide(argument));
    SECURITY_ATTRIBUTES inherited{.nLength = sizeof(SECURITY_ATTRIBUTES), .bInheritHandle = TRUE};
    const Object output(CreateFileW(log.c_str(), GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                                    &inherited, CREATE_ALWAYS, FILE_ATTRIBUTE_NORMAL, nullptr));
    STARTUPINFOW start{.cb = sizeof(STARTUPINFOW),
                       .dwFlags = STARTF_USESTDHANDLES,
                       .hStdOutput = output.get(),
                       .hStdError = output.get()};
    PROCESS_INFORMATION started{};
    if (CreateProcessW(program.c_str(), line.data(), nullptr, nullptr, TRUE,
                       CREATE_SUSPENDED | CREATE_NO_WINDOW | CREATE_UNICODE_ENVIRONMENT,
                       environmentWith(variables).data(), nullptr, &start, &started) == 0)
        return false;
    const Object process(started.hProcess);
    const Object thread(started.hThread);
    // In a job of its own, so that whatever it starts can be ended with it.
    const Object job(CreateJobObjectW(nullptr, nullptr));
    AssignProcessToJobObject(job.get(), process.get());
    ResumeThread(thread.get());

    const auto deadline = std::chrono::steady_clock::now() + patience;
    while (WaitForSingleObject(process.get(), 10) == WAIT_TIMEOUT) {
        if (stop.stop_requested() || std::chrono::steady_clock::now() > deadline) {
            TerminateJobObject(job.get(), 1);
            TerminateProcess(process.get(), 1);
        }
        watch();
    }
    throwIfStopped(stop);
    DWORD status = 1;
    return GetExitCodeProcess(process.get(), &status) != 0 && status == 0;
}

// A program that is started meanwhile must not inherit the file: it could then not be renamed.
std::FILE* platform::openFile(const fs::path& path, const char* mode)
{
    if (std::string_view(mode) != "wbx") // The older C runtime does not know the "x".
        return _wfopen(path.c_str(), (wide(mode) + L'N').c_str());
    const int handle =
        _wopen(path.c_str(), _O_WRONLY | _O_BINARY | _O_CREAT | _O_EXCL | _O_NOINHERIT, _S_IREAD | _S_IWRITE);
    return handle < 0 ? nullptr : _fdopen(handle, "wb");
}

bool platform::syncFile(std::FILE* file)
{
    return _commit(_fileno(file)) == 0 || errno == EBADF;
}

// A virus scanner or an indexer often holds a new file for a moment.
std::error_code platform::renameOver(const fs::path& from, const fs::path& to)
{
    for (int tries = 1; MoveFileExW(from.c_str(), to.c_str(), MOVEFILE_REPLACE_EXISTING) == 0; ++tries) {
        const DWORD error = GetLastError();
        if (tries == 40 || (error != ERROR_SHARING_VIOLATION && error != ERROR_ACCESS_DENIED))
            return {int(error), std::system_category()};
        Sleep(50);
    }
    return {};
}

// NTFS journals a renaming, and a new file takes its rights from its folder.
void platform::syncFolder(const fs::path& /*folder*/) {}
void platform::copyOwner(const fs::path& /*original*/, const fs::path& /*path*/) {}

std::vector<std::string> platform::startConsole(int /*argc*/, char** /*argv*/)
{
    SetConsoleOutputCP(CP_UTF8);
    _setmode(_fileno(stdout), _O_BINARY);
    int count = 0;
    wchar_t** words = CommandLineToArgvW(GetCommandLineW(), &count);
    std::vector<std::string> arguments;
    for (int place = 0; place < count; ++place) {
        const std::u8string word = fs::path(words[place]).u8string();
        arguments.emplace_back(word.begin(), word.end());
    }
    LocalFree(static_cast<void*>(words));
    return arguments;
}

void platform::keepFreedMemory() {}

void platform::joinConsole()
{
    // A stream that goes to a file or a pipe stays so.
    const bool lacksOutput = _get_osfhandle(_fileno(stdout)) < 0;
    const bool lacksErrors = _get_osfhandle(_fileno(stderr)) < 0;
    if ((!lacksOutput && !lacksErrors) || AttachConsole(ATTACH_PARENT_PROCESS) == 0)
        return;
    SetConsoleOutputCP(CP_UTF8);
    if (lacksOutput)
        std::freopen("CONOUT$", "w", stdout);
    if (lacksErrors)
        std::freopen("CONOUT$", "w", stderr);
}

void platform::showIfUnheard(const std::string& text)
{
    if (_get_osfhandle(_fileno(stderr)) < 0)
        MessageBoxW(nullptr, wide(text).c_str(), L"Pollex", MB_OK);
}

bool platform::errorsGoToTerminal()
{
    return _isatty(_fileno(stderr)) != 0;
}

std::vector<fs::path> platform::usualMuseScorePlaces()
{
    return {programFiles() / "MuseScore 4/bin/MuseScore4.exe", programFiles() / "MuseScore 3/bin/MuseScore3.exe"};
}

std::vector<fs::path> platform::usualAudiverisPlaces()
{
    return {programFiles() / "Audiveris/Audiveris.exe"};
}

platform::Display platform::display()
{
    return Display::Always;
}

} // namespace pollex

#endif
