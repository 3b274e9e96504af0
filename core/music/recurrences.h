#pragma once

#include "core/music/strokes.h"

namespace pollex {

/// What must be the same in two places.
enum class Likeness : std::uint8_t {
    // From stroke to stroke.
    Keys,
    KeysInAnyOctave, ///< And in the same chords.
    Shape,           ///< The steps on the keyboard, and the colour under this finger.
    Contour,         ///< The directions of steps, skips and leaps.
    // From chord to chord, and in the same rhythm.
    Passage, ///< The keys.
    Figure,  ///< The steps and the keys' colours, as in a sequence.
};

/// And how far it must be so, in strokes or in chords.
struct Surroundings {
    Likeness likeness = Likeness::Keys;
    int before = 0;
    int after = 0;
};

inline constexpr Surroundings samePassage{Likeness::Passage, 4, 4};
inline constexpr Surroundings sameFigure{Likeness::Figure, 4, 3};

/// Sorts the strokes of a hand into classes whose surroundings are alike.
class Recurrences {
public:
    static constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

    Recurrences(const Strokes& strokes, Surroundings alike);

    /// The first stroke of a stroke's class.
    [[nodiscard]] std::size_t firstLike(std::size_t stroke) const { return m_first[stroke]; }
    /// For each stroke, the latest of its class before it, or `none`.
    [[nodiscard]] const std::vector<std::uint32_t>& previous() const { return m_previous; }

private:
    std::vector<std::uint32_t> m_first;
    std::vector<std::uint32_t> m_previous;
};

} // namespace pollex
