#include "core/models/hmm/chord_paths.h"

#include <algorithm>

namespace pollex {

ChordPaths::ChordPaths(std::span<const Note> notes, std::span<const SoundingChord> chords, Hand hand,
                       const Constraints& constraints, ShapeFinder findShapes)
    : m_notes(notes), m_chords(chords), m_constraints(constraints)
{
    std::vector<FingerSet> allowed;
    for (const SoundingChord& chord : chords) {
        allowed.assign(chord.voices.size(), FingerSet::all());
        for (std::size_t note = chord.struck.last; note-- > chord.struck.first;)
            if (constraints.allowed(note) != FingerSet::all())
                allowed[voiceOf(chord, note)] = constraints.allowed(note);
        const auto [entry, isNew] = m_known.try_emplace(allowed);
        if (isNew)
            entry->second = findShapes(hand, allowed);
        m_shapes.push_back(&entry->second);
    }
}

std::size_t ChordPaths::voiceOf(const SoundingChord& chord, std::size_t note) const
{
    return static_cast<std::size_t>(std::ranges::find(chord.voices, m_notes[note].key(), &SoundingChord::Voice::key) -
                                    chord.voices.begin());
}

void ChordPaths::decide(std::size_t step, State state, std::vector<Choice>& choices) const
{
    const SoundingChord& chord = m_chords[step];
    const std::span<const Finger> shape = shapesAt(step)[state % shapesAt(step).size()];
    for (std::size_t note = chord.struck.first; note < chord.struck.last; ++note) {
        const Pin pin = m_constraints.pin(note);
        choices.push_back({note, pin ? pin.finger() : shape[voiceOf(chord, note)]});
    }
}

} // namespace pollex
