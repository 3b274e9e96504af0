#pragma once

#include "core/formats/musicxml/marks.h"
#include "core/formats/musicxml/notation.h"

namespace pollex {

/// A score read from a file, with the way back from its notes to the file's elements.
struct XmlReading {
    /// What became of a written note.
    struct Fate {
        std::uint32_t source = 0; ///< The `Note::source` of the note that it is, or is tied to, or doubles.
        bool leads = false;       ///< Its element is the one that carries that note's finger.
        Hand voiceHand = Hand::Right;
        FingeringMarks marks;
        Hand hand = Hand::Right; ///< That plays it.
    };

    std::vector<WrittenNote> written;
    std::vector<Fate> fates; ///< One for each written note.
    Score score;

    XmlReading(const XmlFile& file, const ReadOptions& options);
    /// Each of `elements`, as `SourceDocument` counts them, is read as a note of its own, whatever today's rules say.
    XmlReading(const XmlFile& file, const ReadOptions& options, std::span<const std::uint32_t> elements);
};

} // namespace pollex
