#pragma once

#include "core/support/errors.h"

#include <filesystem>
#include <string>
#include <string_view>

namespace pollex {

/// The bytes of a file. Throws `Error`, naming the file, if it cannot be read or is over the size limit.
[[nodiscard]] std::string readFile(const std::filesystem::path& path);

/// Replaces the file whole or, throwing `Error`, leaves it as it was. Links are followed. The permissions are
/// kept, and so are the owner and the group where the user may give a file to them.
void writeFileAtomically(const std::filesystem::path& path, std::string_view bytes);

/// Throws the `Error` that writing `path` most likely would, so that a long job can fail before it starts.
void requireWritable(const std::filesystem::path& path);

/// Runs `job`, putting the file's name in front of its error. Running out of memory becomes such an error too.
template <typename Job>
auto naming(const std::filesystem::path& path, Job job)
{
    try {
        return job();
    } catch (Error& error) {
        error.addPlace(path.string());
        throw;
    } catch (const std::bad_alloc&) {
        throw Error(path.string() + ": there is not enough memory for this file");
    }
}

/// A new, empty folder that is removed with all that it holds.
class TemporaryFolder {
public:
    TemporaryFolder();
    ~TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;

    [[nodiscard]] const std::filesystem::path& path() const { return m_path; }

private:
    std::filesystem::path m_path;
};

} // namespace pollex
