#pragma once

#include <pugixml.hpp>
#include <string>

namespace pollex {

/// With no stream, whose type would tie pugixml to one standard library.
[[nodiscard]] inline std::string savedText(const pugi::xml_document& document, unsigned flags = pugi::format_default)
{
    struct Text final : pugi::xml_writer {
        std::string bytes;
        void write(const void* data, std::size_t size) override { bytes.append(static_cast<const char*>(data), size); }
    } text;
    document.save(text, "  ", flags, pugi::encoding_utf8);
    return std::move(text.bytes);
}

} // namespace pollex
