#pragma once

#include <QString>

namespace pollex {

class Document;

/// "C♯4 · Right hand · Bar 3".
[[nodiscard]] QString noteHeading(const Document& document, std::size_t note);

/// The heading and then, a line each, the note's finger, what the models and the references say, and its findings.
[[nodiscard]] QString describeNote(const Document& document, std::size_t note);

} // namespace pollex
