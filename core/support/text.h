#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace pollex {

enum class Encoding { Utf8, Utf16Little, Utf16Big, Utf32Little, Utf32Big, Windows1252 };

/// How a text file was saved.
struct TextForm {
    Encoding encoding = Encoding::Utf8;
    bool byteOrderMark = false;
};

/// Goes by the byte order mark, else by the zero bytes of the first character; text that is not valid UTF-8 is taken
/// for Windows-1252, which includes Latin-1.
[[nodiscard]] TextForm detectTextForm(std::string_view bytes);

/// Whether the bytes are ASCII without a zero, and so need no decoding.
[[nodiscard]] bool isAscii(std::string_view bytes);

/// Valid UTF-8 without a byte order mark.
[[nodiscard]] std::string decodeText(std::string_view bytes);

/// The first few hundred characters, decoded and trimmed: enough to tell a kind of file.
[[nodiscard]] std::string openingOf(std::string_view bytes);

/// The inverse of `decodeText`.
[[nodiscard]] std::string encodeText(std::string_view utf8, TextForm form);

/// Without white space, no-break spaces included, at either end.
[[nodiscard]] std::string_view trim(std::string_view text);

/// With ASCII letters in lower case.
[[nodiscard]] std::string lowerCase(std::string_view text);

/// Valid UTF-8 on one line: control characters become spaces. Text from a file passes through this before it is
/// written into another, where a line break could end a comment.
[[nodiscard]] std::string singleLine(std::string_view text);

/// For a message: in quotes, on one line and cut short if long.
[[nodiscard]] std::string quote(std::string_view text);

/// A finite number with a decimal point or comma, whatever the locale.
[[nodiscard]] std::optional<double> parseNumber(std::string_view text);

/// "1 note" or "3 notes".
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);

} // namespace pollex
