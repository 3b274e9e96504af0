#include "core/formats/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

using namespace std::string_view_literals;

namespace pollex {
namespace {

constexpr char32_t replacement = 0xFFFD;
constexpr char32_t byteOrderMark = 0xFEFF;

/// What Windows-1252 has where Latin-1 has control characters.
constexpr std::u32string_view windowsExtras = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";

bool isCharacter(char32_t code)
{
    return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF);
}

std::size_t unitSize(Encoding encoding)
{
    if (encoding == Encoding::Utf16Little || encoding == Encoding::Utf16Big)
        return 2;
    return encoding == Encoding::Utf32Little || encoding == Encoding::Utf32Big ? 4 : 1;
}

std::size_t byteShift(Encoding encoding, std::size_t byte)
{
    const bool big = encoding == Encoding::Utf16Big || encoding == Encoding::Utf32Big;
    return 8 * (big ? unitSize(encoding) - 1 - byte : byte);
}

char32_t takeUnit(std::string_view& bytes, Encoding encoding)
{
    const std::size_t size = std::min(unitSize(encoding), bytes.size());
    char32_t unit = 0;
    for (std::size_t byte = 0; byte < size; ++byte)
        unit |= char32_t{static_cast<unsigned char>(bytes[byte])} << byteShift(encoding, byte);
    bytes.remove_prefix(size);
    return unit;
}

void appendUnit(std::string& bytes, char32_t unit, Encoding encoding)
{
    for (std::size_t byte = 0; byte < unitSize(encoding); ++byte)
        bytes += static_cast<char>(unit >> byteShift(encoding, byte));
}

std::optional<char32_t> takeUtf8(std::string_view& bytes)
{
    const auto lead = static_cast<unsigned char>(bytes.front());
    bytes.remove_prefix(1);
    if (lead < 0x80)
        return lead;
    const std::size_t more = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
    if (lead < 0xC2 || lead > 0xF4 || bytes.size() < more)
        return std::nullopt;
    char32_t code = lead & (0x3FU >> more);
    for (const char byte : bytes.substr(0, more)) {
        if ((byte & 0xC0) != 0x80)
            return std::nullopt;
        code = code << 6U | (byte & 0x3FU);
    }
    bytes.remove_prefix(more);
    constexpr std::array<char32_t, 4> shortest{0, 0x80, 0x800, 0x10000};
    return code >= shortest[more] && isCharacter(code) ? std::optional(code) : std::nullopt;
}

char32_t takeCharacter(std::string_view& bytes, Encoding encoding)
{
    if (encoding == Encoding::Utf8)
        return takeUtf8(bytes).value_or(replacement);
    char32_t code = takeUnit(bytes, encoding);
    if (encoding == Encoding::Windows1252 && code >= 0x80 && code < 0xA0)
        return windowsExtras[code - 0x80];
    if (unitSize(encoding) == 2 && code >= 0xD800 && code < 0xDC00)
        code = 0x10000 + ((code - 0xD800) << 10U) + (takeUnit(bytes, encoding) & 0x3FFU);
    return isCharacter(code) ? code : replacement;
}

void appendCharacter(std::string& bytes, char32_t code, Encoding encoding)
{
    if (encoding == Encoding::Utf8 && code >= 0x80) {
        const unsigned more = code >= 0x10000 ? 3 : code >= 0x800 ? 2 : 1;
        bytes += static_cast<char>((0xFF80U >> more) | code >> (6 * more));
        for (unsigned shift = 6 * more; shift > 0; shift -= 6)
            bytes += static_cast<char>(0x80U | ((code >> (shift - 6)) & 0x3FU));
    } else if (encoding == Encoding::Windows1252 && code > 0xFF) {
        const std::size_t extra = windowsExtras.find(code);
        bytes += extra == std::u32string_view::npos ? '?' : static_cast<char>(0x80 + extra);
    } else if (unitSize(encoding) == 2 && code >= 0x10000) {
        appendUnit(bytes, 0xD800 + ((code - 0x10000) >> 10U), encoding);
        appendUnit(bytes, 0xDC00 + (code & 0x3FFU), encoding);
    } else {
        appendUnit(bytes, code, encoding);
    }
}

std::string transcode(std::string_view bytes, Encoding from, Encoding to)
{
    std::string result;
    result.reserve(bytes.size());
    while (!bytes.empty())
        appendCharacter(result, takeCharacter(bytes, from), to);
    return result;
}

bool isUtf8(std::string_view bytes)
{
    while (!bytes.empty()) {
        if ((bytes.front() & 0x80) == 0)
            bytes.remove_prefix(1);
        else if (!takeUtf8(bytes))
            return false;
    }
    return true;
}

} // namespace

TextForm detectTextForm(std::string_view bytes)
{
    using enum Encoding;
    for (const Encoding encoding : {Utf8, Utf32Little, Utf32Big, Utf16Little, Utf16Big}) {
        std::string_view rest = bytes;
        if (rest.size() >= unitSize(encoding) && takeCharacter(rest, encoding) == byteOrderMark)
            return {encoding, true};
    }
    for (const Encoding encoding : {Utf32Little, Utf32Big, Utf16Little, Utf16Big}) {
        std::string_view rest = bytes;
        const char32_t first = takeUnit(rest, encoding);
        if (bytes.size() >= unitSize(encoding) && first >= '\t' && first < 0x7F)
            return {encoding, false};
    }
    return {isUtf8(bytes) ? Utf8 : Windows1252, false};
}

bool isAscii(std::string_view bytes)
{
    unsigned char highest = 0;
    for (const char byte : bytes)
        highest = std::max(highest, static_cast<unsigned char>(byte - 1));
    return highest < 127;
}

std::string decodeText(std::string_view bytes)
{
    const TextForm form = detectTextForm(bytes);
    if (form.byteOrderMark)
        takeCharacter(bytes, form.encoding);
    else if (form.encoding == Encoding::Utf8)
        return std::string(bytes);
    return transcode(bytes, form.encoding, Encoding::Utf8);
}

std::string openingOf(std::string_view bytes)
{
    return std::string(trim(decodeText(bytes.substr(0, 1024))));
}

std::string encodeText(std::string_view utf8, TextForm form)
{
    std::string bytes;
    if (form.byteOrderMark)
        appendCharacter(bytes, byteOrderMark, form.encoding);
    return bytes + transcode(utf8, Encoding::Utf8, form.encoding);
}

std::string_view trim(std::string_view text)
{
    constexpr std::array wideSpaces{"\u00A0"sv, "\u202F"sv, "\u200B"sv, "\uFEFF"sv};
    const auto isSpace = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r') || c == '\x1A'; };
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        while (!text.empty() && isSpace(text.front()))
            text.remove_prefix(1);
        while (!text.empty() && isSpace(text.back()))
            text.remove_suffix(1);
        if (text.empty() || ((text.front() | text.back()) & 0x80) == 0)
            break;
        for (const std::string_view space : wideSpaces) {
            if (text.starts_with(space))
                text.remove_prefix(space.size());
            if (text.ends_with(space))
                text.remove_suffix(space.size());
        }
    }
    return text;
}

std::string lowerCase(std::string_view text)
{
    std::string result(text);
    for (char& c : result)
        if (c >= 'A' && c <= 'Z')
            c = static_cast<char>(c - 'A' + 'a');
    return result;
}

std::string singleLine(std::string_view text)
{
    std::string line;
    while (!text.empty()) {
        const char32_t code = takeCharacter(text, Encoding::Utf8);
        const bool control = code < 0x20 || (code >= 0x7F && code < 0xA0) || code == 0x2028 || code == 0x2029 ||
                             code == 0xFFFE || code == 0xFFFF;
        appendCharacter(line, control ? U' ' : code, Encoding::Utf8);
    }
    return std::string(trim(line));
}

std::string quote(std::string_view text)
{
    constexpr std::size_t longest = 40;
    return fmt::format("\"{}{}\"", singleLine(text.substr(0, longest)), text.size() > longest ? "…" : "");
}

std::optional<double> parseNumber(std::string_view text)
{
    if (text.starts_with('+'))
        text.remove_prefix(1);
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error == std::errc() && end == text.data() + text.size())
        return std::isfinite(value) ? std::optional(value) : std::nullopt;
    if (std::ranges::count(text, ',') != 1)
        return std::nullopt;
    std::string pointed(text);
    std::ranges::replace(pointed, ',', '.');
    return parseNumber(pointed);
}

std::string counted(std::size_t count, std::string_view noun)
{
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

} // namespace pollex
