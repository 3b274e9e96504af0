#include "ui/view/theme.h"

#include <QPalette>

namespace pollex {

Theme Theme::light()
{
    return {.background = 0xffffff,
            .lane = 0xf1f3f6,
            .staff = 0xfbf9f2,
            .ink = 0x1c2024,
            .faintInk = 0x646b75,
            .line = 0x9aa1ab,
            .faintLine = 0xdfe2e7,
            .note = {0x4fb36b, 0xf2a03d},
            .deepNote = {0x17692f, 0x9c4f00},
            .paleNote = {0xdcf3e2, 0xfdebd2},
            .reference = 0x50555c,
            .selectedModel = 0x1560d6,
            .comparedModel = 0xde3434,
            .selection = 0x7a3fe0,
            .awaited = 0x0077d9,
            .highlight = 0xffd500,
            .alarm = 0xc81e1e,
            .comment = 0xfff3bf};
}

Theme Theme::dark()
{
    return {.background = 0x1b1d21,
            .lane = 0x262a30,
            .staff = 0x222323,
            .ink = 0xeceef1,
            .faintInk = 0xa3aab4,
            .line = 0x69717c,
            .faintLine = 0x353940,
            .note = {0x3f9d5a, 0xcf8630},
            .deepNote = {0x8fe5a7, 0xffc880},
            .paleNote = {0x1f3f29, 0x4a3217},
            .reference = 0xc4c9d1,
            .selectedModel = 0x5ea2ff,
            .comparedModel = 0xff6b6b,
            .selection = 0xc3a1ff,
            .awaited = 0x4fc3ff,
            .highlight = 0xffd500,
            .alarm = 0xff6b6b,
            .comment = 0x4d4420};
}

Theme Theme::of(const QPalette& palette)
{
    return palette.color(QPalette::Base).lightness() < 128 ? dark() : light();
}

Theme Theme::paper()
{
    Theme theme = light();
    theme.staff = Qt::white;
    theme.ink = Qt::black;
    theme.faintInk = 0x3c4046;
    theme.line = 0x6c727a;
    theme.faintLine = 0xc8ccd2;
    theme.note = {0x3f9d5a, 0xf7c07c};
    theme.paleNote = {Qt::white, Qt::white};
    return theme;
}

QColor faded(QColor colour, double opacity)
{
    colour.setAlphaF(static_cast<float>(opacity));
    return colour;
}

} // namespace pollex
