#pragma once

#include "core/support/random.h"
#include "core/training/corpus.h"

namespace pollex {

/// A short exercise of a random kind from the method books, in a random key, hand and tempo: a five-finger tune, block
/// or broken chords, an accompaniment, a chromatic or melodic minor scale, double notes or a sequence. Where books
/// differ, a note has no finger.
[[nodiscard]] FingeredPiece methodDrill(Random& random);

} // namespace pollex
