#include "core/music/pitch.h"

#include "core/music/keyboard.h"

#include <algorithm>
#include <charconv>
#include <cstdlib>

namespace pollex {
namespace {

constexpr std::string_view letters = "CDEFGAB";
constexpr std::array naturalKeys{0, 2, 4, 5, 7, 9, 11};
constexpr int maxAlteration = 3;

std::optional<int> wholeNumber(std::string_view text)
{
    if (text.size() == 1 && text[0] >= '0' && text[0] <= '9')
        return text[0] - '0';
    int value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size())
        return std::nullopt;
    return value;
}

/// Removes the accidentals at the front of `text` and returns their sum.
int takeAccidentals(std::string_view& text)
{
    static constexpr std::array<std::pair<std::string_view, int>, 10> signs{
        {{"#", 1}, {"b", -1}, {"+", 1}, {"-", -1}, {"B", -1}, {"x", 2}, {"X", 2}, {"♯", 1}, {"♭", -1}, {"♮", 0}}};
    int sum = 0;
    while (!text.empty() && (text.front() < '0' || text.front() > '9')) {
        const auto* sign = std::ranges::find_if(signs, [&](const auto& each) { return text.starts_with(each.first); });
        if (sign == signs.end())
            break;
        sum += sign->second;
        text.remove_prefix(sign->first.size());
    }
    return sum;
}

} // namespace

Pitch Pitch::fromKey(int key)
{
    const bool flat = key % 12 == 3 || key % 12 == 10;
    return {key, flat ? -1 : int(isBlack(key))};
}

std::optional<Pitch> Pitch::spelled(char letter, int alteration, int octave)
{
    const auto step = static_cast<std::size_t>(letter - 'A' + 5) % letters.size();
    if (letter < 'A' || letter > 'G' || std::abs(alteration) > maxAlteration || octave < -1 || octave > 9)
        return std::nullopt;
    const int key = 12 * (octave + 1) + naturalKeys[step] + alteration;
    if (key < 0 || key > highestKey)
        return std::nullopt;
    return Pitch(key, alteration);
}

std::optional<Pitch> Pitch::parse(std::string_view text)
{
    if (text.empty())
        return std::nullopt;
    if (text.front() < 'A') {
        const auto key = wholeNumber(text);
        return key && *key >= 0 && *key <= highestKey ? std::optional(fromKey(*key)) : std::nullopt;
    }
    const char letter = text.front() >= 'a' ? static_cast<char>(text.front() - 'a' + 'A') : text.front();
    text.remove_prefix(1);
    const int alteration = takeAccidentals(text);
    const auto octave = wholeNumber(text);
    return octave ? spelled(letter, alteration, *octave) : std::nullopt;
}

int Pitch::staffStep() const
{
    return latticePoint(m_key - m_alteration).x;
}

char Pitch::letter() const
{
    return letters[static_cast<std::size_t>(staffStep() % 7)];
}

int Pitch::octave() const
{
    return staffStep() / 7 - 1;
}

std::string Pitch::name() const
{
    // A minus sign before the octave means a flat, so octave -1 has no spelled name.
    if (octave() < 0)
        return std::to_string(m_key);
    const auto signs = static_cast<std::size_t>(std::abs(m_alteration));
    std::array<char, maxAlteration + 2> text{};
    text.fill(m_alteration > 0 ? '#' : 'b');
    text[0] = letter();
    text[signs + 1] = static_cast<char>('0' + octave());
    return {text.data(), signs + 2};
}

} // namespace pollex
