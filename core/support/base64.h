#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace pollex {

[[nodiscard]] std::string toBase64(std::string_view bytes);

/// Nothing where `text` is not Base64.
[[nodiscard]] std::optional<std::string> fromBase64(std::string_view text);

} // namespace pollex
