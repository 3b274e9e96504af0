#include "core/music/finger.h"

#include <algorithm>

namespace pollex {

std::optional<Touch> Touch::parse(std::string_view text)
{
    if (text.size() == 1 && text[0] >= '0' && text[0] <= '5')
        return text[0] == '0' ? Touch() : Touch(Hand::Right, static_cast<Finger>(text[0] - '0'));
    Touch touch;
    while (!text.empty()) {
        std::string_view part(text.begin(), std::ranges::find(text, '_'));
        text.remove_prefix(std::min(text.size(), part.size() + 1));
        if (part.empty())
            continue;
        const Hand hand = part.front() == '-' ? Hand::Left : Hand::Right;
        if (part.front() == '-' || part.front() == '+')
            part.remove_prefix(1);
        if (part.size() != 1 || part[0] < '0' || part[0] > '5')
            return std::nullopt;
        if (part[0] != '0' && !touch.append({hand, static_cast<Finger>(part[0] - '0')}))
            return std::nullopt;
    }
    return touch;
}

bool Touch::append(Digit digit)
{
    if (m_size == capacity)
        return false;
    m_digits[m_size++] = digit;
    return true;
}

Touch Touch::mirrored() const
{
    Touch result;
    for (const Digit digit : *this)
        result.append({opposite(digit.hand), digit.finger});
    return result;
}

std::string Touch::toPig() const
{
    std::string text;
    for (const Digit digit : *this) {
        if (!text.empty())
            text += '_';
        if (digit.hand == Hand::Left)
            text += '-';
        text += static_cast<char>('0' + numberOf(digit.finger));
    }
    return text.empty() ? "0" : text;
}

std::string Touch::label() const
{
    std::string text;
    for (const Digit digit : *this) {
        if (!text.empty())
            text += '-';
        text += static_cast<char>('0' + numberOf(digit.finger));
    }
    return text;
}

std::size_t countMarked(const Fingering& fingering)
{
    return static_cast<std::size_t>(std::ranges::count_if(fingering, [](Touch touch) { return bool(touch); }));
}

} // namespace pollex
