#pragma once

#include "core/models/estimator.h"
#include "core/models/hmm/chord_shapes.h"
#include "core/models/hmm/sounding_chords.h"

#include <map>

namespace pollex {

/// What trellises over whole chords share: a step for each chord, and a state whose remainder by the number of the
/// chord's shapes picks one.
class ChordPaths : public Trellis {
public:
    using ShapeFinder = ChordShapes (*)(Hand hand, std::span<const FingerSet> allowed);

    [[nodiscard]] std::size_t steps() const final { return m_chords.size(); }
    void decide(std::size_t step, State state, std::vector<Choice>& choices) const final;

protected:
    ChordPaths(std::span<const Note> notes, std::span<const SoundingChord> chords, Hand hand,
               const Constraints& constraints, ShapeFinder findShapes);

    [[nodiscard]] const std::vector<SoundingChord::Voice>& voicesAt(std::size_t step) const
    {
        return m_chords[step].voices;
    }
    [[nodiscard]] const ChordShapes& shapesAt(std::size_t step) const { return *m_shapes[step]; }

    /// The finger that a voice of a shape has when the next chord comes.
    [[nodiscard]] Finger leaving(std::size_t step, std::size_t shape, std::size_t voice) const
    {
        return m_constraints.leaving(voicesAt(step)[voice].note, shapesAt(step)[shape][voice]);
    }

private:
    [[nodiscard]] std::size_t voiceOf(const SoundingChord& chord, std::size_t note) const;

    std::span<const Note> m_notes;
    std::span<const SoundingChord> m_chords;
    Constraints m_constraints;
    std::map<std::vector<FingerSet>, ChordShapes> m_known; ///< Most chords are constrained alike.
    std::vector<const ChordShapes*> m_shapes;
};

} // namespace pollex
