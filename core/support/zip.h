#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pollex {

// ZIP archives in memory. All of these throw `Error` where the archive is damaged.

struct ZipEntry {
    std::string name;
    std::string bytes;
};

[[nodiscard]] bool isZip(std::string_view bytes);

[[nodiscard]] std::vector<std::string> listZip(std::string_view archive);

/// Nothing where there is no such entry. Throws `Error` past the size limit.
[[nodiscard]] std::optional<std::string> unzip(std::string_view archive, const std::string& name);

/// `archive`, which may be empty, with the entries added or replaced. One called `mimetype` is left uncompressed.
[[nodiscard]] std::string addToZip(std::string_view archive, const std::vector<ZipEntry>& entries);

} // namespace pollex
