#pragma once

#include "core/formats/musicxml/xml_file.h"
#include "core/formats/tracks.h"

namespace pollex {

/// A part of a partwise or timewise score.
struct XmlPart {
    std::string name;
    Instrument instrument = Instrument::Unknown;
    int staves = 1;
    std::size_t notes = 0;
    std::vector<pugi::xml_node> bars; ///< The elements that hold each bar's notes.
    std::vector<int> ownStaves;       ///< From the top; empty where all are one player's.
};

/// The parts that have pitched notes come first, in their order.
[[nodiscard]] std::vector<XmlPart> findParts(const XmlFile& file);

/// The places of the parts that make up the piano; empty where that is not clear.
[[nodiscard]] std::vector<std::size_t> findPiano(std::span<const XmlPart> parts);

[[nodiscard]] std::string findTitle(pugi::xml_node root);
[[nodiscard]] std::string findComposer(pugi::xml_node root);

} // namespace pollex
