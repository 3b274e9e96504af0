#pragma once

#include "core/formats/musicxml/xml_file.h"

#include <cstdint>
#include <vector>

namespace pollex {

/// Numbers all `<note>` elements of a document from 0, rests and other instruments included.
class NoteElements {
public:
    explicit NoteElements(const XmlFile& file);

    /// `note` must be one of the document's.
    [[nodiscard]] std::uint32_t numberOf(pugi::xml_node note) const;

private:
    std::vector<std::size_t> m_starts;
};

} // namespace pollex
