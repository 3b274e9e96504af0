#include "core/music/hand_size.h"

#include <algorithm>
#include <charconv>
#include <cstdlib>

namespace pollex {
namespace {

/// Parncutt's MaxPrac for a medium hand, in semitones; the thumb and little finger are allowed a major tenth.
constexpr PerFinger<PerFinger<int>> practicalSpan{
    {{0, 10, 12, 14, 16}, {10, 0, 5, 7, 10}, {12, 5, 0, 4, 7}, {14, 7, 4, 0, 5}, {16, 10, 7, 5, 0}}};

/// Parncutt's MinComf with the thumb: how far it passes under each finger.
constexpr PerFinger<int> thumbUnder{0, -3, -2, -1, 1};

} // namespace

HandSize::HandSize(int semitones) : m_semitones(std::clamp(semitones, narrowest, widest)) {}

std::optional<HandSize> HandSize::parse(std::string_view text)
{
    constexpr auto names = std::to_array<std::pair<std::string_view, int>>({
        {"child", 9},
        {"small", 12},
        {"medium", 14},
        {"large", 16},
        {"fifth", 7},
        {"minor-sixth", 8},
        {"sixth", 9},
        {"minor-seventh", 10},
        {"seventh", 11},
        {"octave", 12},
        {"minor-ninth", 13},
        {"ninth", 14},
        {"minor-tenth", 15},
        {"tenth", 16},
        {"eleventh", 17},
        {"augmented-eleventh", 18},
        {"twelfth", 19},
        {"minor-thirteenth", 20},
    });
    for (const auto& [name, semitones] : names)
        if (text == name)
            return HandSize(semitones);
    int semitones = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), semitones);
    if (error != std::errc() || end != text.data() + text.size() || semitones < narrowest || semitones > widest)
        return std::nullopt;
    return HandSize(semitones);
}

int HandSize::reach(Finger one, Finger other) const
{
    const int mediumReach = medium().reach();
    return (practicalSpan[indexOf(one)][indexOf(other)] * reach() + mediumReach / 2) / mediumReach;
}

double HandSize::stretch(Finger from, Finger to, int rise) const
{
    if (from > to)
        return stretch(to, from, -rise);
    if (from == to)
        return std::abs(rise);
    // However small the hand, it covers a five-finger position.
    const double usual = practicalSpan[indexOf(from)][indexOf(to)] - 2.0;
    const double most =
        std::max(usual * m_semitones / medium().semitones(), std::min(usual, 2.0 * (numberOf(to) - numberOf(from))));
    const int least = from == Finger::Thumb ? thumbUnder[indexOf(to)] : 1;
    return std::max({0.0, rise - most, static_cast<double>(least - rise)});
}

} // namespace pollex
