// Platform: Windows. It goes a character at a time, since the system does not tell where a conversion fails.
#ifdef _WIN32

#include "core/support/converter.h"
#include "core/support/errors.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <windows.h>

namespace pollex {

/// One of the system's code pages, or else UTF-16 or UTF-32.
class WindowsEncoding {
public:
    explicit WindowsEncoding(std::string_view name)
        : m_page(name == "UTF-8"          ? CP_UTF8
                 : name.starts_with("CP") ? UINT(std::stoi(std::string(name.substr(2))))
                                          : 0),
          m_unit(name.starts_with("UTF-32") ? 4 : 2), m_isBig(name.ends_with("BE"))
    {
        if (m_page == 0 ? !name.starts_with("UTF-") : IsValidCodePage(m_page) == 0)
            throw Error(fmt::format("this system cannot convert text in {}", name));
    }

    /// Takes the first character, and gives it in UTF-16. Empty where there is no valid one.
    [[nodiscard]] std::wstring take(std::string_view& input) const
    {
        if (m_page == 0)
            return takeWide(input);
        const auto lead = static_cast<unsigned char>(input.front());
        const int size = m_page == CP_UTF8                ? std::max(std::countl_one(lead), 1)
                         : IsDBCSLeadByteEx(m_page, lead) ? 2
                                                          : 1;
        std::array<wchar_t, 2> units{};
        const int count = size > std::ssize(input)
                              ? 0
                              : MultiByteToWideChar(m_page, MB_ERR_INVALID_CHARS, input.data(), size, units.data(), 2);
        input.remove_prefix(count > 0 ? std::size_t(size) : 0);
        return {units.data(), std::size_t(count)};
    }

    /// Returns whether it has that character.
    bool put(const std::wstring& character, std::string& output) const
    {
        if (m_page == 0) {
            if (m_unit == 4 && character.size() == 2)
                putUnit(0x10000 + (char32_t(character[0] & 0x3FF) << 10) + (character[1] & 0x3FF), output);
            else
                std::ranges::for_each(character, [&](wchar_t unit) { putUnit(unit, output); });
            return true;
        }
        std::array<char, 4> bytes{};
        BOOL lacks = FALSE;
        const bool isUtf8 = m_page == CP_UTF8;
        const int count =
            WideCharToMultiByte(m_page, isUtf8 ? 0 : WC_NO_BEST_FIT_CHARS, character.data(), int(character.size()),
                                bytes.data(), int(bytes.size()), nullptr, isUtf8 ? nullptr : &lacks);
        output.append(bytes.data(), lacks ? 0 : std::size_t(count));
        return count > 0 && !lacks;
    }

private:
    /// Beyond Unicode where the input ends before it.
    [[nodiscard]] char32_t unitAt(std::string_view input, std::size_t place) const
    {
        if (input.size() < (place + 1) * m_unit)
            return 0x110000;
        char32_t unit = 0;
        for (std::size_t byte = 0; byte < m_unit; ++byte)
            unit = unit << 8 | static_cast<unsigned char>(input[place * m_unit + (m_isBig ? byte : m_unit - 1 - byte)]);
        return unit;
    }

    [[nodiscard]] std::wstring takeWide(std::string_view& input) const
    {
        const char32_t first = unitAt(input, 0);
        const char32_t second = unitAt(input, 1);
        const bool isPair = m_unit == 2 && IS_SURROGATE_PAIR(first, second);
        if (first > 0x10FFFF || (!isPair && first >= 0xD800 && first < 0xE000))
            return {};
        input.remove_prefix(isPair ? 2 * m_unit : m_unit);
        if (first > 0xFFFF)
            return {wchar_t(0xD800 + ((first - 0x10000) >> 10)), wchar_t(0xDC00 + (first & 0x3FF))};
        return isPair ? std::wstring{wchar_t(first), wchar_t(second)} : std::wstring{wchar_t(first)};
    }

    void putUnit(char32_t unit, std::string& output) const
    {
        for (std::size_t byte = 0; byte < m_unit; ++byte)
            output += char(unit >> 8 * (m_isBig ? m_unit - 1 - byte : byte));
    }

    UINT m_page;
    std::size_t m_unit;
    bool m_isBig;
};

struct Converter::State {
    WindowsEncoding from;
    WindowsEncoding to;
};

Converter::Converter(const char* from, const char* to) : m_state(new State{WindowsEncoding(from), WindowsEncoding(to)})
{
}

Converter::~Converter() = default;

void Converter::run(std::string_view& input, std::string& output) const
{
    for (std::string_view rest = input; !rest.empty(); input = rest)
        if (const std::wstring character = m_state->from.take(rest);
            character.empty() || !m_state->to.put(character, output))
            return;
}

} // namespace pollex

#endif
