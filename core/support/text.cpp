#include "core/support/text.h"

#include "core/support/transcoding.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <sstream>

using namespace std::string_view_literals;

namespace pollex {
namespace {

template <std::size_t UnitSize>
std::string replaceUnit(std::string_view& rest)
{
    rest.remove_prefix(std::min(UnitSize, rest.size()));
    return "\uFFFD";
}

// Windows-1252 leaves five bytes undefined. As in Windows itself they stand for the control characters of Latin-1, so
// that any file is written back as it was read.
std::string undefinedToUtf8(std::string_view& rest)
{
    const char byte = rest.front();
    rest.remove_prefix(1);
    return {'\xC2', byte};
}

std::string undefinedFromUtf8(std::string_view& rest)
{
    const std::string_view character(
        rest.begin(), std::find_if(rest.begin() + 1, rest.end(), [](char byte) { return (byte & 0xC0) != 0x80; }));
    rest.remove_prefix(character.size());
    return {character.front() == '\xC2' ? character.back() : '?'};
}

struct Codec {
    Encoding encoding;
    const char* name;
    std::string_view byteOrderMark;
    std::string_view letter; ///< How the letter A is written.
    Mending mend;
};

/// A wide encoding comes before the narrower one whose mark and letters start like its own.
constexpr std::array codecs{
    Codec{Encoding::Utf32Little, "UTF-32LE", "\xFF\xFE\0\0"sv, "A\0\0\0"sv, replaceUnit<4>},
    Codec{Encoding::Utf32Big, "UTF-32BE", "\0\0\xFE\xFF"sv, "\0\0\0A"sv, replaceUnit<4>},
    Codec{Encoding::Utf16Little, "UTF-16LE", "\xFF\xFE", "A\0"sv, replaceUnit<2>},
    Codec{Encoding::Utf16Big, "UTF-16BE", "\xFE\xFF", "\0A"sv, replaceUnit<2>},
    Codec{Encoding::Utf8, "UTF-8", "\xEF\xBB\xBF", "A", replaceUnit<1>},
    Codec{Encoding::Windows1252, "CP1252", "", "A", undefinedToUtf8},
};

const Codec& codecOf(Encoding encoding)
{
    return *std::ranges::find(codecs, encoding, &Codec::encoding);
}

/// By way of UTF-32, since iconv lets numbers beyond Unicode pass from UTF-8 to UTF-8. It goes line by line, so that a
/// large file with a few accents needs neither the time nor the memory for that.
std::string validUtf8(std::string_view bytes)
{
    const auto mend = [](std::string_view& rest) {
        rest.remove_prefix(1);
        return std::string("\0\0\xFF\xFD", 4);
    };
    constexpr std::size_t block = 4096;
    std::string text;
    text.reserve(bytes.size());
    while (!bytes.empty()) {
        const std::string_view lines = bytes.substr(0, bytes.find('\n', block));
        bytes.remove_prefix(lines.size());
        if (isAscii(lines))
            text += lines;
        else
            text += transcode(transcode(lines, "UTF-8", "UTF-32BE", mend), "UTF-32BE", "UTF-8", replaceUnit<4>);
    }
    return text;
}

} // namespace

TextForm detectTextForm(std::string_view bytes)
{
    for (const Codec& codec : codecs)
        if (!codec.byteOrderMark.empty() && bytes.starts_with(codec.byteOrderMark))
            return {codec.encoding, true};
    const auto isLike = [](char byte, char pattern) { return pattern == 0 ? byte == 0 : byte >= '\t' && byte < 0x7F; };
    for (const Codec& codec : codecs)
        if (codec.letter.size() > 1 && std::ranges::equal(bytes.substr(0, codec.letter.size()), codec.letter, isLike))
            return {codec.encoding, false};
    return {isAscii(bytes) || validUtf8(bytes) == bytes ? Encoding::Utf8 : Encoding::Windows1252, false};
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
    const Codec& codec = codecOf(form.encoding);
    bytes.remove_prefix(form.byteOrderMark ? codec.byteOrderMark.size() : 0);
    if (form.encoding == Encoding::Utf8)
        return form.byteOrderMark ? validUtf8(bytes) : std::string(bytes);
    return transcode(bytes, codec.name, "UTF-8", codec.mend);
}

std::string openingOf(std::string_view bytes)
{
    return std::string(trim(decodeText(bytes.substr(0, 1024))));
}

std::string encodeText(std::string_view utf8, TextForm form)
{
    const Codec& codec = codecOf(form.encoding);
    const std::string mark(form.byteOrderMark ? codec.byteOrderMark : "");
    if (form.encoding == Encoding::Utf8)
        return mark + validUtf8(utf8);
    return mark + transcode(validUtf8(utf8), "UTF-8", codec.name, undefinedFromUtf8);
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
    const auto controlLength = [](std::string_view rest) -> std::size_t {
        if (static_cast<unsigned char>(rest[0]) < ' ' || rest[0] == '\x7F')
            return 1;
        if (rest >= "\u0080" && rest < "\u00A0")
            return 2;
        constexpr std::array others{"\u2028"sv, "\u2029"sv, "\uFFFE"sv, "\uFFFF"sv};
        return std::ranges::find(others, rest.substr(0, 3)) != others.end() ? 3 : 0;
    };
    const std::string valid = validUtf8(text);
    std::string line;
    for (std::string_view rest = valid; !rest.empty();) {
        const std::size_t control = controlLength(rest);
        line += control > 0 ? ' ' : rest.front();
        rest.remove_prefix(std::max<std::size_t>(control, 1));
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

#ifdef __cpp_lib_to_chars
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    const bool whole = error == std::errc() && end == text.data() + text.size();
#else // Platform: libc++ before 20 has no `from_chars` for fractions.
    std::istringstream stream{std::string(text)};
    stream.imbue(std::locale::classic());
    const bool whole =
        text.find_first_of("xX") == std::string_view::npos && stream >> std::noskipws >> value && stream.eof();
#endif
    if (whole)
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
