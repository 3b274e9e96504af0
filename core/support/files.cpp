#include "core/support/files.h"

#include "core/support/errors.h"
#include "core/support/limits.h"
#include "core/support/platform.h"

#include <fmt/core.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <optional>
#include <random>

namespace fs = std::filesystem;

namespace pollex {
namespace {

struct CloseFile {
    void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

std::error_code lastError()
{
    return {errno, std::generic_category()};
}

std::string randomName()
{
    std::random_device device;
    return fmt::format("pollex-{:08x}{:08x}", device(), device());
}

/// Gives a new file the permissions of `original` and, as far as this user may, its owner and its group.
void copyAttributes(const fs::path& original, const fs::path& path)
{
    platform::copyOwner(original, path);
    if (std::error_code missing; fs::exists(original, missing))
        fs::permissions(path, fs::status(original, missing).permissions(), missing);
}

/// With an `original`, the file becomes like it before it holds anything that others might not be allowed to read.
std::error_code writeWhole(const fs::path& path, std::string_view bytes, const char* mode,
                           const fs::path& original = {})
{
    const File file(platform::openFile(path, mode));
    if (!file)
        return lastError();
    copyAttributes(original, path);
    if (std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size() || std::fflush(file.get()) != 0)
        return lastError();
    return platform::syncFile(file.get()) ? std::error_code() : lastError();
}

/// Where a chain of links ends, whether or not a file is there yet; nothing where it goes round in a circle.
std::optional<fs::path> targetOf(fs::path path)
{
    constexpr int longestChain = 40;
    std::error_code ignored;
    for (int links = 0; links < longestChain; ++links) {
        if (!fs::is_symlink(path, ignored))
            return path;
        path = path.parent_path() / fs::read_symlink(path, ignored);
    }
    return std::nullopt;
}

fs::path draftBeside(const fs::path& path)
{
    return path.parent_path() / fmt::format(".{}.tmp", randomName());
}

std::error_code replace(const fs::path& path, std::string_view bytes)
{
    std::error_code ignored;
    const fs::file_status status = fs::status(path, ignored);
    if (fs::exists(status) && !fs::is_regular_file(status))
        return writeWhole(path, bytes, "wb"); // A pipe or a device cannot be renamed over.
    if (fs::exists(status) && (status.permissions() & fs::perms::owner_write) == fs::perms::none)
        return std::make_error_code(std::errc::permission_denied);
    const std::optional<fs::path> target = targetOf(path);
    if (!target)
        return std::make_error_code(std::errc::too_many_symbolic_link_levels);

    const fs::path draft = draftBeside(*target);
    std::error_code error = writeWhole(draft, bytes, "wbx", *target);
    if (!error)
        error = platform::renameOver(draft, *target);
    if (error)
        fs::remove(draft, ignored);
    else
        platform::syncFolder(target->parent_path());
    return error;
}

} // namespace

std::string readFile(const fs::path& path)
{
    const auto failure = [&](const std::string& cause) { return Error(fmt::format("{}: {}", path.string(), cause)); };
    const auto checkSize = [&](std::uintmax_t size) {
        if (size > limits::fileBytes)
            throw failure(fmt::format("the file is larger than the limit of {} MiB", limits::fileBytes >> 20U));
    };

    std::error_code error;
    if (fs::is_directory(path, error))
        throw failure("this is a folder, not a file");
    const File file(platform::openFile(path, "rb"));
    if (!file)
        throw failure("cannot be read: " + lastError().message());

    std::string bytes;
    if (const std::uintmax_t size = fs::file_size(path, error); !error) {
        checkSize(size);
        naming(path, [&] { bytes.reserve(size); });
    }
    std::array<char, 65536> buffer{};
    while (std::feof(file.get()) == 0) {
        bytes.append(buffer.data(), std::fread(buffer.data(), 1, buffer.size(), file.get()));
        if (std::ferror(file.get()) != 0)
            throw failure("cannot be read: " + lastError().message());
        checkSize(bytes.size());
    }
    return bytes;
}

void writeFileAtomically(const fs::path& path, std::string_view bytes)
{
    if (const std::error_code error = replace(path, bytes))
        throw Error(fmt::format("{}: cannot be written: {}", path.string(), error.message()));
}

void requireWritable(const fs::path& path)
{
    std::error_code ignored;
    if (fs::is_directory(path, ignored))
        throw Error(fmt::format("{}: cannot be written: this is a folder", path.string()));
    const fs::path probe = draftBeside(targetOf(path).value_or(path));
    const std::error_code error = writeWhole(probe, "", "wbx");
    fs::remove(probe, ignored);
    if (error && !fs::is_other(path, ignored))
        throw Error(fmt::format("{}: cannot be written: {}", path.string(), error.message()));
}

TemporaryFolder::TemporaryFolder()
{
    std::error_code error;
    m_path = fs::temp_directory_path(error) / randomName();
    if (!error && fs::create_directory(m_path, error))
        fs::permissions(m_path, fs::perms::owner_all, error);
    if (error)
        throw Error("no temporary folder can be made: " + error.message());
}

TemporaryFolder::~TemporaryFolder()
{
    std::error_code ignored;
    fs::remove_all(m_path, ignored);
}

} // namespace pollex
