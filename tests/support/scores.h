#pragma once

#include "core/formats/score.h"

namespace pollex::test {

/// A MusicXML piano part from bars parted by " | ", at 60 quarter notes a minute. A bar has voices parted by " & ", and
/// these have words:
///
/// - `C4`, `C4+E4` or `r`, a quarter long or as many as follow a star. Then `~` ties it on and `^` back, `:3` is a
///   finger, and `!name` is a mark such as `!staccato`, `!arpeggiate`, `!slur-start` or `!hidden`.
/// - `s2` and `v5` set the staff and the voice. The first voice is `s1 v1`, and the others are `s2 v5`, `s2 v6`...
/// - `"text` is words, with underscores for spaces.
/// - `[:`, `:]`, `[1` and `1]` are repeat signs and endings, and `ped` and `up` the pedal.
/// - `<...>` is XML, with underscores for spaces.
[[nodiscard]] std::string pianoXml(std::string_view bars, const std::string& name = "Piano", int staves = 2);

/// The pitches of one hand, such as "C4 E4+G4".
[[nodiscard]] std::string pitchesOf(const Piece& piece, Hand hand);

/// All that reading told, a line each.
[[nodiscard]] std::string remarksOf(const Score& score);

} // namespace pollex::test
