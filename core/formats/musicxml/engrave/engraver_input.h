#pragma once

#include "core/formats/musicxml/engrave/head_id.h"
#include "core/formats/musicxml/write/source_view.h"

#include <unordered_map>

namespace pollex {

enum class LeftOutStyle : std::uint8_t { Small, InBrackets, Absent };

/// What an engraver is to lay out, and to leave room for.
struct EngraverInput {
    /// Room for a text at a head, which `filler` stands in for.
    struct Slot {
        HeadId head = 0;
        bool above = true;
        std::string filler;
    };

    std::vector<Slot> digits;
    std::vector<Slot> words; ///< Beyond the digits, and perhaps of several lines.
    std::optional<IndexRange> bars;
    std::vector<HeadId> wanted; ///< In order, or empty for all. A staff with none of these is left out.
    std::unordered_map<HeadId, LeftOutStyle> leftOut;
    bool keepsBreaks = false; ///< Says where the file's lines begin.
};

/// Where breaks are kept, the id of a bar that begins a page of the file starts so.
inline constexpr std::string_view pageOpeningId = "page";

/// The notation as MEI, with no fingers but the slots and no layout but the breaks. Verovio reads MusicXML in the order
/// of the document, and goes wrong where that is not the order of time. Here every voice is whole, every sign is placed
/// by time and paired, and each head is told its line or space.
[[nodiscard]] std::string writeEngraverInput(const SourceView& view, const EngraverInput& input);

} // namespace pollex
