#pragma once

#include "ui/score/score_system.h"

namespace pollex {

inline constexpr ScoreFont digitFont{320, true};
inline constexpr ScoreFont asideFont{250, false, true};
inline constexpr ScoreFont nameFont{240};
inline constexpr ScoreFont handFont{320, false, true};
inline constexpr ScoreFont commentFont{360, false, true};
inline constexpr double digitHeight = 0.68 * digitFont.size;
inline constexpr double blankSize = 400;
inline constexpr double pointerHeight = 170;

/// The box that a label's text takes. A digit with no text is a blank to fill in.
[[nodiscard]] QSizeF sizeOf(const Label& label);

/// Breaks a comment into lines that fit over a bar or two.
[[nodiscard]] QString wrappedComment(const QString& text);

/// Paints a label in its box. `paper` is the colour behind it, which keeps a covered one legible.
void paintLabel(QPainter& painter, const Label& label, const QColor& ink, const QColor& paper, bool bold = true);

/// The corner beside a head that says which hand takes it out of a chord.
void paintBracket(QPainter& painter, const QRectF& head, bool rightHand, const QColor& ink);

} // namespace pollex
