#include "core/training/variation.h"

#include "core/music/chords.h"

#include <algorithm>
#include <cmath>

namespace pollex {

std::vector<Note> replayed(std::span<const Note> notes, Random& random)
{
    const bool human = random.chance(0.4);
    const double tempo = random.logUniform(0.65, 1.55);
    const double waver = human ? 0.15 : 0;
    const double legato = human || random.chance(0.3) ? random.uniform(0.6, 1.05) : 1;

    std::vector<Note> result(notes.begin(), notes.end());
    double time = 0;
    for (std::size_t n = 0; n < notes.size(); ++n) {
        const double gap = n == 0 ? 0 : notes[n].onset - notes[n - 1].onset;
        time +=
            gap <= chordWindow ? gap : std::max(gap * tempo * random.uniform(1 - waver, 1 + waver), 1.1 * chordWindow);
        result[n].onset = time;
        result[n].offset = time + notes[n].duration() * tempo * legato * random.uniform(1 - waver, 1 + waver);
    }
    return result;
}

std::vector<Note> typeset(std::span<const Note> notes, bool legato)
{
    constexpr double widestChord = 0.045;
    constexpr double grid = 0.06;
    std::vector<Note> result(notes.begin(), notes.end());
    std::vector<double> onsets;
    for (double first = -1; Note & note : result) {
        if (note.onset > first + widestChord) {
            first = note.onset;
            onsets.push_back(std::max(std::round(first / grid) * grid, onsets.empty() ? 0 : onsets.back() + grid));
        }
        note.onset = onsets.back();
    }
    for (Note& note : result) {
        const auto next = std::ranges::lower_bound(onsets, std::max(note.offset - 0.07, note.onset + grid / 2));
        const double end =
            next != onsets.end() && *next < note.offset + 0.4 ? *next : std::max(note.offset, note.onset + grid);
        note.offset = note.onset + (end - note.onset) * (legato ? 1 : 0.9);
    }
    return result;
}

FingeredPiece amongPassages(FingeredPiece exercise, std::span<const Note> notes, Random& random)
{
    constexpr double passage = 3;
    if (notes.empty() || exercise.piece.notes.empty())
        return exercise;
    const Hand hand = exercise.piece.notes.front().hand;
    const double start = passage + random.uniform(0.3, 1);
    for (Note& note : exercise.piece.notes) {
        note.onset += start;
        note.offset += start;
    }
    const double resumes = exercise.piece.end() + random.uniform(0.3, 1);
    const std::size_t first = random.below(notes.size());
    for (Note note : notes.subspan(first, std::min<std::size_t>(notes.size() - first, 300))) {
        note.onset -= notes[first].onset;
        note.offset -= notes[first].onset;
        if (note.onset < resumes + passage && (note.hand != hand || note.offset < passage || note.onset > resumes)) {
            exercise.piece.notes.push_back(note);
            exercise.fingering.emplace_back();
        }
    }
    sortByOnset(exercise);
    return exercise;
}

FingeredPiece backward(FingeredPiece music)
{
    // Onsets are mirrored and lengths kept, up to the next onset of the hand: mirroring offsets would break up chords.
    const double end = music.piece.end();
    for (const Hand hand : bothHands) {
        const std::vector<std::size_t> indices = indicesOf(music.piece.notes, hand);
        const std::vector<Note> notes = gather(music.piece.notes, indices);
        double gap = 0.5;
        for (const IndexRange chord : findChords(notes)) {
            if (chord.first > 0)
                gap = notes[chord.first].onset - notes[chord.first - 1].onset;
            for (std::size_t n = chord.first; n < chord.last; ++n) {
                Note& note = music.piece.notes[indices[n]];
                note.onset = end - notes[n].onset;
                note.offset = note.onset + std::min(gap, chord.first > 0 ? notes[chord.first - 1].duration() : gap);
            }
        }
    }
    sortByOnset(music);
    return music;
}

} // namespace pollex
