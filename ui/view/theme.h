#pragma once

#include "core/music/finger.h"

#include <QColor>

class QPalette;

namespace pollex {

/// The colours of the roll, and of the widgets that echo it.
struct Theme {
    QColor background;
    QColor lane;
    QColor staff;
    QColor ink;
    QColor faintInk;
    QColor line;
    QColor faintLine;
    PerHand<QColor> note;
    PerHand<QColor> deepNote; ///< Behind the digit of a pin.
    PerHand<QColor> paleNote; ///< Behind the digit of a suggestion.
    QColor reference;
    QColor selectedModel;
    QColor comparedModel;
    QColor selection;
    QColor awaited; ///< What the player is to strike next.
    QColor highlight;
    QColor alarm;
    QColor comment;
    QColor leftOut{0x9a, 0x9d, 0xa3};
    QColor trip{0xd6, 0x33, 0xb5};
    QColor improving{0x12, 0x9a, 0xa0};

    [[nodiscard]] static Theme light();
    [[nodiscard]] static Theme dark();
    [[nodiscard]] static Theme of(const QPalette& palette);

    /// For print: strong lines, and hands that differ in grey too.
    [[nodiscard]] static Theme paper();
};

[[nodiscard]] QColor faded(QColor colour, double opacity);

} // namespace pollex
