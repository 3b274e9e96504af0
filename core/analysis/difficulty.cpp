#include "core/analysis/difficulty.h"

#include "core/music/keyboard.h"
#include "core/music/strokes.h"

#include <algorithm>
#include <cmath>

namespace pollex {

std::vector<DifficultyPoint> difficultyCurve(std::span<const Note> notes, const Fingering& fingering, Hand hand,
                                             HandSize size)
{
    constexpr double memorySeconds = 1;
    constexpr double halfWayLoad = 15;

    std::vector<Note> played;
    std::vector<Finger> fingers;
    for (std::size_t note = 0; note < notes.size(); ++note) {
        if (fingering[note] && fingering[note].hand() == hand) {
            played.push_back(notes[note]);
            fingers.push_back(fingering[note].finger());
        }
    }
    const Strokes strokes(played, hand);
    const auto fingerOf = [&](std::size_t stroke) { return fingers[strokes.notesOf(stroke).front()]; };
    const auto stretch = [&](std::size_t from, std::size_t to) {
        return size.stretch(fingerOf(from), fingerOf(to), strokes[to].key - strokes[from].key);
    };

    std::vector<DifficultyPoint> curve;
    double load = 0;
    IndexRange before;
    for (const IndexRange chord : strokes.chords) {
        const double time = strokes[chord.first].onset;
        double effort = 0.5;
        for (std::size_t stroke = chord.first; stroke < chord.last; ++stroke) {
            effort += fingerOf(stroke) == Finger::Thumb && isBlack(strokes[stroke].key) ? 0.8 : 0.5;
            if (stroke > chord.first)
                effort += std::min(4.0, stretch(stroke - 1, stroke) + stretch(chord.first, stroke));
        }
        if (before.size() > 0) {
            const double gap = time - strokes[before.first].onset;
            const int rise = strokes[chord.first].key - strokes[before.first].key;
            const bool crossing = rise * (numberOf(fingerOf(chord.first)) - numberOf(fingerOf(before.first))) < 0;
            const double hurry = std::min(1.0, 0.25 / std::max(gap, 0.01));
            effort += hurry * ((crossing ? 0.7 : 0) + std::sqrt(stretch(before.first, chord.first)));
            load *= std::exp(-gap / memorySeconds);
        }
        load += effort;
        curve.push_back({time, load / (load + halfWayLoad)});
        before = chord;
    }
    return curve;
}

} // namespace pollex
