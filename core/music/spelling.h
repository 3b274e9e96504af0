#pragma once

#include "core/music/piece.h"

namespace pollex {

/// The place of a pitch on the line of fifths: F is -1, C is 0 and F♯ is 6.
[[nodiscard]] int fifthsOf(Pitch pitch);

/// Takes twelve names in a row on the line of fifths: the key's own, two flatter and three sharper, but no double
/// signs.
[[nodiscard]] Pitch spellInKey(int key, int sharps);

/// The same for the note at `n`, but one that is foreign to the key and leads on by a semitone is spelled so.
[[nodiscard]] Pitch spellInKey(std::span<const Note> notes, std::size_t n, int sharps);

/// Spells each note by the key of its passage, and by where it leads.
void spellByContext(std::span<Note> notes);

/// The key of spelled notes, which changes only for a long section.
[[nodiscard]] std::vector<KeySignature> estimateKeys(std::span<const Note> notes);

/// Whether some other key signature has far more of the notes' keys in its scale than these have.
[[nodiscard]] bool contradictsKeys(std::span<const Note> notes, std::span<const KeySignature> keys);

/// The key in force at `time`, or before them all the first; `keys` must not be empty.
[[nodiscard]] const KeySignature& keyAt(std::span<const KeySignature> keys, double time);

/// Such as "Eb major".
[[nodiscard]] std::string nameOf(const KeySignature& key);

} // namespace pollex
