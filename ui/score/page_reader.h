#pragma once

#include "ui/score/score_system.h"

namespace pollex {

/// Words that start with this, a comment's place and this again only keep room for that comment.
inline constexpr char16_t commentFence = u'\u2063';

/// The systems of a page of Verovio's SVG, whose ids are as `writeEngraverInput` gives them. Throws `Error`.
[[nodiscard]] std::vector<ScoreSystem> readPage(QByteArray svg);

} // namespace pollex
