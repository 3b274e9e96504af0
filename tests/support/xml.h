#pragma once

#include "core/support/text.h"

#include <algorithm>

namespace pollex::test {

/// A MusicXML text without white space, fingering marks and the wrappers that held nothing else.
inline std::string withoutFingering(std::string_view bytes)
{
    std::string text = decodeText(bytes);
    std::erase_if(text, [](char c) { return c == ' ' || c == '\n' || c == '\r' || c == '\t'; });
    for (const auto& [first, last] : {std::pair<std::string_view, std::string_view>("<fingering", "</fingering>"),
                                      {"<technical></", "technical>"},
                                      {"<notations></", "notations>"}}) {
        std::string rest;
        std::size_t done = 0;
        for (std::size_t at = 0; (at = text.find(first, done)) != std::string::npos;
             done = text.find(last, at + first.size()) + last.size())
            rest.append(text, done, at - done);
        text = rest.append(text, done);
    }
    return text;
}

/// The digits in the `<fingering>` elements of each `<note>`, such as "1|23||" for four.
inline std::string printedDigits(std::string_view text)
{
    std::string digits;
    for (std::size_t at = 0; (at = text.find("</", at + 1)) != std::string_view::npos;) {
        if (text.substr(at).starts_with("</note>"))
            digits += '|';
        else if (text.substr(at).starts_with("</fingering>"))
            std::copy_if(text.begin() + std::ptrdiff_t(text.rfind('>', at)), text.begin() + std::ptrdiff_t(at),
                         std::back_inserter(digits), [](char c) { return c >= '1' && c <= '5'; });
    }
    return digits;
}

} // namespace pollex::test
