#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

// All that differs between systems. This header and process.h are implemented twice: in posix.cpp and in windows.cpp.
// Text is UTF-8 on every system, and so is `path::string()`.
namespace pollex::platform {

/// `std::fopen` for any name. With "wbx" it fails if the file exists.
[[nodiscard]] std::FILE* openFile(const std::filesystem::path& path, const char* mode);

/// Waits until what has been flushed is on the disk. Returns whether it is.
[[nodiscard]] bool syncFile(std::FILE* file);

/// In one step, whether or not there is a file at `to`.
[[nodiscard]] std::error_code renameOver(const std::filesystem::path& from, const std::filesystem::path& to);

/// Until this is done, a power cut can undo a renaming.
void syncFolder(const std::filesystem::path& folder);

/// Gives a file the owner and the group of `original`, as far as this user may.
void copyOwner(const std::filesystem::path& original, const std::filesystem::path& path);

/// Makes the standard streams carry UTF-8 unchanged, and returns the program's arguments in it.
[[nodiscard]] std::vector<std::string> startConsole(int argc, char** argv);

/// For a short-lived program: keeps freed memory for use again, since fresh pages are slow to come by.
void keepFreedMemory();

/// For a program with windows. On Windows it has no console, so this gives it that of whoever started it, if any.
void joinConsole();
/// Where the standard error goes nowhere, as after a double click on Windows, shows the text in a box.
void showIfUnheard(const std::string& text);

[[nodiscard]] bool errorsGoToTerminal();

/// Where MuseScore may be besides the `PATH`, the likeliest first.
[[nodiscard]] std::vector<std::filesystem::path> usualMuseScorePlaces();
[[nodiscard]] std::vector<std::filesystem::path> usualAudiverisPlaces();

enum class Display : std::uint8_t {
    None,
    Named, ///< By the environment; it may be out of reach.
    Always,
};

/// Whether a program that is started can open a window.
[[nodiscard]] Display display();

} // namespace pollex::platform
