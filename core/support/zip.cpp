#include "core/support/zip.h"

#include "core/support/errors.h"
#include "core/support/limits.h"

#include <fmt/core.h>
#include <zip.h>

#include <array>
#include <memory>

namespace pollex {
namespace {

template <auto Release>
struct Releaser {
    void operator()(auto* handle) const { Release(handle); }
};
using Source = std::unique_ptr<zip_source_t, Releaser<zip_source_free>>;
using Archive = std::unique_ptr<zip_t, Releaser<zip_discard>>;
using Entry = std::unique_ptr<zip_file_t, Releaser<zip_fclose>>;

[[noreturn]] void fail(std::string_view cause)
{
    throw Error(fmt::format("the compressed file is damaged or cut short ({})", cause));
}

Source sourceOf(std::string_view bytes)
{
    Source source(zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr));
    if (!source)
        throw std::bad_alloc();
    return source;
}

Archive open(const Source& source, int flags)
{
    zip_error_t error;
    zip_error_init(&error);
    Archive archive(zip_open_from_source(source.get(), flags, &error));
    const std::string cause = zip_error_strerror(&error);
    zip_error_fini(&error);
    if (!archive)
        fail(cause);
    zip_source_keep(source.get()); // The archive now owns a reference too.
    return archive;
}

template <typename Read>
std::string readAll(Read read)
{
    std::string bytes;
    std::array<char, 65536> buffer{};
    while (const zip_int64_t count = read(buffer.data(), buffer.size())) {
        if (count < 0)
            fail("it cannot be unpacked");
        bytes.append(buffer.data(), static_cast<std::size_t>(count));
    }
    return bytes;
}

} // namespace

bool isZip(std::string_view bytes)
{
    return bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6");
}

std::vector<std::string> listZip(std::string_view archive)
{
    const Source source = sourceOf(archive);
    const Archive zip = open(source, ZIP_RDONLY);
    std::vector<std::string> names;
    for (zip_int64_t index = 0; index < zip_get_num_entries(zip.get(), 0); ++index)
        if (const char* name = zip_get_name(zip.get(), static_cast<zip_uint64_t>(index), 0))
            names.emplace_back(name);
    return names;
}

std::optional<std::string> unzip(std::string_view archive, const std::string& name)
{
    const Source source = sourceOf(archive);
    const Archive zip = open(source, ZIP_RDONLY);
    zip_stat_t facts;
    if (zip_stat(zip.get(), name.c_str(), 0, &facts) != 0)
        return std::nullopt;
    if (facts.size > limits::fileBytes)
        throw Error(fmt::format("it unpacks to more than the limit of {} MiB", limits::fileBytes >> 20U));
    const Entry entry(zip_fopen(zip.get(), name.c_str(), 0));
    if (!entry)
        fail(zip_strerror(zip.get()));
    return readAll([&, total = zip_uint64_t{0}](char* buffer, std::size_t size) mutable {
        const zip_int64_t count = zip_fread(entry.get(), buffer, size);
        total += static_cast<zip_uint64_t>(std::max<zip_int64_t>(count, 0));
        if (total > facts.size)
            fail("an entry is longer than it says");
        return count;
    });
}

std::string addToZip(std::string_view archive, const std::vector<ZipEntry>& entries)
{
    const Source source = sourceOf(archive);
    Archive zip = open(source, archive.empty() ? ZIP_TRUNCATE : 0);
    for (const auto& [name, bytes] : entries) {
        const Source content = sourceOf(bytes);
        const zip_int64_t index = zip_file_add(zip.get(), name.c_str(), content.get(), ZIP_FL_OVERWRITE);
        if (index < 0)
            fail(zip_strerror(zip.get()));
        zip_source_keep(content.get());
        zip_set_file_compression(zip.get(), static_cast<zip_uint64_t>(index),
                                 name == "mimetype" ? ZIP_CM_STORE : ZIP_CM_DEFLATE, name == "mimetype" ? 0 : 6);
    }
    zip_t* closing = zip.release();
    if (zip_close(closing) != 0) {
        zip.reset(closing);
        fail(zip_strerror(closing));
    }
    if (zip_source_open(source.get()) != 0)
        fail("it cannot be read back");
    std::string bytes =
        readAll([&](char* buffer, std::size_t size) { return zip_source_read(source.get(), buffer, size); });
    zip_source_close(source.get());
    return bytes;
}

} // namespace pollex
