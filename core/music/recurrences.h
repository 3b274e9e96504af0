#pragma once

#include "core/music/strokes.h"

namespace pollex {

/// Sorts the strokes of a hand into classes by their surroundings, so that one passage can get one fingering.
class Recurrences {
public:
    enum class Likeness : std::uint8_t {
        Passage, ///< The same keys in the same rhythm, for four chords on either side.
        Figure,  ///< The same steps and key colours for three chords on either side, as in a sequence.
    };

    Recurrences(const Strokes& strokes, Likeness likeness);

    /// The first stroke of a stroke's class.
    [[nodiscard]] std::size_t firstLike(std::size_t stroke) const { return m_first[stroke]; }
    [[nodiscard]] bool recurs(std::size_t stroke) const { return m_counts[m_first[stroke]] > 1; }

    /// Replaces each stroke's values by their mean over its class, in which stroke `n` counts `weights[n]` times.
    void pool(std::span<PerFinger<float>> values, std::span<const float> weights) const;

private:
    std::vector<std::uint32_t> m_first;
    std::vector<std::uint32_t> m_counts; ///< At each first stroke.
};

} // namespace pollex
