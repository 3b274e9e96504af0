#include "core/formats/musicxml/note_elements.h"

#include <algorithm>

namespace pollex {

NoteElements::NoteElements(const XmlFile& file)
{
    // Bars within parts, or parts within bars.
    for (const pugi::xml_node outer : file.root().children())
        for (const pugi::xml_node inner : outer.children())
            for (const pugi::xml_node note : inner.children("note"))
                m_starts.push_back(XmlFile::startOf(note));
}

std::uint32_t NoteElements::numberOf(pugi::xml_node note) const
{
    return static_cast<std::uint32_t>(std::ranges::lower_bound(m_starts, XmlFile::startOf(note)) - m_starts.begin());
}

} // namespace pollex
