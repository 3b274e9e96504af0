#include "core/formats/musicxml/write/octave_lines.h"

#include <algorithm>

namespace pollex {
namespace {

constexpr std::array octaveLines{0, 1, 2, -1};
using LineCosts = std::array<double, octaveLines.size()>;

/// In semitones beyond three ledger lines, or beyond the staff that the line belongs to.
int excessOf(int key, int octaves)
{
    const int written = key - 12 * octaves;
    return std::max({written - (octaves < 0 ? 58 : 89), (octaves > 0 ? 62 : 31) - written, 0});
}

} // namespace

std::vector<int> findOctaveLines(const QuantisedPiece& grid, Hand hand, std::span<const Note> notes)
{
    constexpr double costOfChange = 7;
    constexpr LineCosts ofSilence{0, 8, 8, 8};
    constexpr LineCosts ofSound{0, 0.5, 1.5, 0.5};
    std::vector<LineCosts> costs(grid.beats.size(), ofSilence);
    for (const std::vector<QuantisedPiece::Chord>& voice : grid.voices[hand])
        for (const QuantisedPiece::Chord& chord : voice)
            std::fill(&costs[grid.beatAt(chord.start)], &costs[grid.beatAt(chord.end - 1)] + 1, ofSound);
    for (const std::vector<QuantisedPiece::Chord>& voice : grid.voices[hand])
        for (const QuantisedPiece::Chord& chord : voice)
            for (std::size_t line = 0; line < octaveLines.size(); ++line)
                costs[grid.beatAt(chord.start)][line] +=
                    std::max(excessOf(notes[chord.notes.front()].key(), octaveLines[line]),
                             excessOf(notes[chord.notes.back()].key(), octaveLines[line]));

    // The Viterbi algorithm, from no line and back to none.
    LineCosts before{0, costOfChange, costOfChange, costOfChange};
    for (LineCosts& sums : costs) {
        for (std::size_t line = 0; line < sums.size(); ++line)
            sums[line] += std::min(before[line], std::ranges::min(before) + costOfChange);
        before = sums;
    }
    std::vector<int> lines(costs.size());
    for (std::size_t beat = costs.size(), line = 0; beat-- > 0;) {
        if (const auto* best = std::ranges::min_element(costs[beat]); costs[beat][line] > *best + costOfChange)
            line = std::size_t(best - costs[beat].begin());
        lines[beat] = octaveLines[line];
    }
    return lines;
}

} // namespace pollex
