#include "core/support/base64.h"

#include <array>
#include <cstdint>

namespace pollex {
namespace {

constexpr std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

constexpr auto digits = [] {
    std::array<std::uint8_t, 256> table{};
    table.fill(255);
    for (std::size_t digit = 0; digit < alphabet.size(); ++digit)
        table[static_cast<unsigned char>(alphabet[digit])] = static_cast<std::uint8_t>(digit);
    return table;
}();

} // namespace

std::string toBase64(std::string_view bytes)
{
    std::string text;
    unsigned bits = 0;
    unsigned count = 0;
    for (const char byte : bytes) {
        bits = bits << 8U | static_cast<unsigned char>(byte);
        for (count += 8; count >= 6; count -= 6)
            text += alphabet[bits >> (count - 6) & 63U];
    }
    if (count > 0)
        text += alphabet[bits << (6 - count) & 63U];
    return text.append((4 - text.size() % 4) % 4, '=');
}

std::optional<std::string> fromBase64(std::string_view text)
{
    text = text.substr(0, text.find_last_not_of('=') + 1);
    std::string bytes(text.size() * 3 / 4, '\0');
    char* next = bytes.data();
    unsigned bits = 0;
    unsigned count = 0;
    for (const char character : text) {
        const unsigned digit = digits[static_cast<unsigned char>(character)];
        if (digit > 63)
            return std::nullopt;
        bits = bits << 6U | digit;
        count += 6;
        if (count >= 8)
            *next++ = static_cast<char>(bits >> (count -= 8));
    }
    return bytes;
}

} // namespace pollex
