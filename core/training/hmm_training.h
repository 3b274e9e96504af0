#pragma once

#include "core/models/hmm/chord_hmm.h"
#include "core/models/hmm/note_hmm.h"
#include "core/training/corpus.h"

namespace pollex {

/// The optional symmetries of the output tables (section 5.2.2).
struct Symmetries {
    bool timeInversion = false;
    bool reflection = false;
};

/// Fills the tables of `parameters` by counting, and keeps its weights and options. A count needs all of its notes
/// marked. A small count is added to every cell, so that nothing unseen is impossible.
[[nodiscard]] NoteHmmParameters countTables(NoteHmmParameters parameters, const Corpus& corpus, Symmetries symmetries);
[[nodiscard]] ChordHmmParameters countTables(ChordHmmParameters parameters, const Corpus& corpus,
                                             Symmetries symmetries);

} // namespace pollex
