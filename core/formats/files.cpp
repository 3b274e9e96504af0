#include "core/formats/files.h"

#include "core/formats/limits.h"
#include "core/music/errors.h"

#include <fmt/core.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <random>

#if __has_include(<unistd.h>)
#include <unistd.h> // Platform: POSIX, for fsync.
#endif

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

std::error_code writeWhole(const fs::path& path, std::string_view bytes, const char* mode)
{
    const File file(std::fopen(path.string().c_str(), mode));
    if (!file || std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size() || std::fflush(file.get()) != 0)
        return lastError();
#if __has_include(<unistd.h>)
    if (fsync(fileno(file.get())) != 0 && errno != EINVAL)
        return lastError();
#endif
    return {};
}

std::error_code replace(const fs::path& path, std::string_view bytes)
{
    std::error_code ignored;
    const fs::file_status status = fs::status(path, ignored);
    if (fs::exists(status) && !fs::is_regular_file(status))
        return writeWhole(path, bytes, "wb"); // A pipe or a device cannot be renamed over.
    if (fs::exists(status) && (status.permissions() & fs::perms::owner_write) == fs::perms::none)
        return std::make_error_code(std::errc::permission_denied);

    const fs::path target = fs::exists(status) ? fs::canonical(path, ignored) : path;
    const fs::path draft = target.parent_path() / fmt::format(".{}.tmp", randomName());
    std::error_code error = writeWhole(draft, bytes, "wbx");
    if (!error && fs::exists(status))
        fs::permissions(draft, status.permissions(), ignored);
    if (!error)
        fs::rename(draft, target, error);
    if (error)
        fs::remove(draft, ignored);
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
    const File file(std::fopen(path.string().c_str(), "rb"));
    if (!file)
        throw failure("cannot be read: " + lastError().message());

    std::string bytes;
    if (const std::uintmax_t size = fs::file_size(path, error); !error) {
        checkSize(size);
        bytes.reserve(size);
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
    const fs::path probe = path.parent_path() / fmt::format(".{}.tmp", randomName());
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
