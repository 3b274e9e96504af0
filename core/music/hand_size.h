#pragma once

#include "core/music/finger.h"

#include <optional>
#include <string>
#include <string_view>

namespace pollex {

/// How far a hand opens. Spans between fingers are those of Parncutt et al. (1997), scaled to the hand.
class HandSize {
public:
    static constexpr int narrowest = 7;
    static constexpr int widest = 20;

    constexpr HandSize() = default;

    /// The widest interval, in semitones, that thumb and little finger take in comfort; clamped to the limits above.
    explicit HandSize(int semitones);

    [[nodiscard]] static HandSize small() { return HandSize(12); }
    [[nodiscard]] static HandSize medium() { return {}; }
    [[nodiscard]] static HandSize large() { return HandSize(16); }

    /// Reads `small`, `medium`, `large`, an interval such as `fifth` or `minor-tenth`, or a number of semitones.
    [[nodiscard]] static std::optional<HandSize> parse(std::string_view text);

    [[nodiscard]] int semitones() const { return m_semitones; }

    /// The widest interval that two fingers can hold at full stretch.
    [[nodiscard]] int reach(Finger one, Finger other) const;

    /// The widest interval that the hand can hold at all.
    [[nodiscard]] int reach() const { return m_semitones + 2; }

    /// By how many semitones two fingers are past comfort when `to` plays `rise` semitones above `from` in a right
    /// hand. Negative rises of a rising finger pair are crossings, which only the thumb makes with ease.
    [[nodiscard]] double stretch(Finger from, Finger to, int rise) const;

    bool operator==(const HandSize&) const = default;

private:
    int m_semitones = 14;
};

} // namespace pollex
