#pragma once

#include "core/support/text.h"

#include <pugixml.hpp>

namespace pollex {

/// A parsed score that knows where each of its nodes lies in the text, so that it can be edited without reformatting.
/// No entity is ever loaded or expanded but XML's own five and character numbers.
class XmlFile {
public:
    /// Takes plain or compressed MusicXML. Throws `Error` with the line and the cause.
    explicit XmlFile(std::string_view bytes);

    [[nodiscard]] pugi::xml_node root() const { return m_document.document_element(); }

    /// In UTF-8, however the file was saved.
    [[nodiscard]] const std::string& text() const { return m_text; }
    [[nodiscard]] TextForm form() const { return m_form; }

    /// The score's name within its archive; empty for a plain file.
    [[nodiscard]] const std::string& entry() const { return m_entry; }

    /// Where in `text` an element's opening tag starts, and where its closing tag ends.
    [[nodiscard]] static std::size_t startOf(pugi::xml_node node);
    [[nodiscard]] std::size_t endOf(pugi::xml_node node) const;

    [[nodiscard]] std::size_t lineAt(std::size_t offset) const;

private:
    void parse(std::string_view bytes);

    std::string m_entry;
    std::string m_text;
    TextForm m_form;
    pugi::xml_document m_document;
};

/// All the text directly inside an element, trimmed.
[[nodiscard]] std::string textOf(pugi::xml_node element);

/// For the content of an element, on one line.
[[nodiscard]] std::string escapeXml(std::string_view text);

} // namespace pollex
