#pragma once

#include "core/models/hmm/chord_hmm.h"
#include "core/models/hmm/note_hmm.h"

#include <functional>

namespace pollex::test {

// The paper's equations, written as plainly as can be. They check the real decoders, and are the benchmarks' baseline.

/// The log score of one hand's notes with these fingers.
[[nodiscard]] double textbookScore(const NoteHmmParameters& model, std::span<const Note> notes,
                                   std::span<const Finger> fingers);

/// Minus infinity for a fingering that is no path of the model.
[[nodiscard]] double textbookScore(const ChordHmmParameters& model, std::span<const Note> notes,
                                   std::span<const Finger> fingers);

/// The best score, by the Viterbi algorithm over sequences of fingers, with every term worked out where it is needed.
[[nodiscard]] double textbookViterbi(const NoteHmmParameters& model, std::span<const Note> notes);
[[nodiscard]] double textbookViterbi(const ChordHmmParameters& model, std::span<const Note> notes);

/// Calls `visit` with every fingering that keeps the pins.
void forEachFingering(std::span<const Pin> pins, const std::function<void(const std::vector<Finger>&)>& visit);

} // namespace pollex::test
