#pragma once

#include "core/formats/musicxml/xml_file.h"
#include "core/formats/score.h"

namespace pollex {

/// The text of `file`, which is the source of `score`, with the score's fingers in place of its own. A chord whose
/// fingers are unchanged keeps its marks as they are, and so does every byte outside fingering marks.
[[nodiscard]] std::string spliceFingers(const XmlFile& file, const Score& score);

} // namespace pollex
