#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace pollex {

// Encodings go by iconv's names, such as "UTF-8" or "CP932". Both throw `Error` where the system lacks one.

/// Nothing where the bytes are not valid in `from`, or hold a character that `to` lacks.
[[nodiscard]] std::optional<std::string> transcode(std::string_view bytes, const char* from, const char* to);

/// What stands for input that cannot be converted: it takes some bytes from the front, and returns their replacement.
using Mending = std::string (*)(std::string_view& rest);

[[nodiscard]] std::string transcode(std::string_view bytes, const char* from, const char* to, Mending mend);

} // namespace pollex
