#pragma once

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

/// Until this is done, a power cut can undo a renaming.
void syncFolder(const std::filesystem::path& folder);

/// Gives a file the owner and the group of `original`, as far as this user may.
void copyOwner(const std::filesystem::path& original, const std::filesystem::path& path);

/// Makes the standard streams carry UTF-8 unchanged, and returns the program's arguments in it.
[[nodiscard]] std::vector<std::string> startConsole(int argc, char** argv);

[[nodiscard]] bool errorsGoToTerminal();

/// Where MuseScore may be besides the `PATH`, the likeliest first.
[[nodiscard]] std::vector<std::filesystem::path> usualMuseScorePlaces();

} // namespace pollex::platform
