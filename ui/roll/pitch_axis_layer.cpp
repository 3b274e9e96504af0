#include "core/music/keyboard.h"
#include "ui/document/qt_text.h"
#include "ui/roll/layers.h"

#include <QFontMetrics>
#include <QPainterPath>
#include <QThreadStorage>

namespace pollex {
namespace {

/// A clef whose glyph spans the staff steps from `low` to `high`, or its letter where no font has it.
void paintClef(Canvas& canvas, const Scene& scene, char32_t glyph, const QString& letter, double low, double high)
{
    const Geometry& geometry = scene.geometry;
    const double height = geometry.yOfRow(low) - geometry.yOfRow(high);
    const QPointF centre(geometry.frame().left() + Geometry::gutter / 2, geometry.yOfRow((low + high) / 2));

    static QThreadStorage<QHash<char32_t, QPainterPath>> ofThread;
    QHash<char32_t, QPainterPath>& outlines = ofThread.localData();
    if (!outlines.contains(glyph)) {
        QFont font(QStringList{"Noto Music", "Segoe UI Symbol", "Apple Symbols"});
        font.setPixelSize(100);
        QPainterPath& outline = outlines[glyph];
        if (QFontMetrics(font).inFontUcs4(glyph))
            outline.addText(0, 0, font, QString::fromUcs4(&glyph, 1));
        outline.translate(-outline.boundingRect().center());
    }
    const QPainterPath& outline = outlines[glyph];
    if (outline.isEmpty())
        return canvas.label(centre, letter, 20, true, scene.theme.faintInk);
    const QSizeF size = outline.boundingRect().size();
    const double scale = height / size.height();
    const QTransform place(std::min(scale, (Geometry::gutter - 12) / size.width()), 0, 0, scale, centre.x(),
                           centre.y());
    canvas.painter().fillPath(place.map(outline), scene.theme.faintInk);
}

void paintStaves(Canvas& canvas, const Scene& scene)
{
    const QRectF& roll = scene.geometry.roll();
    const double staffHeight = 8 * scene.geometry.rowHeight();
    for (const int topLine : {33, 45})
        canvas.box({roll.left() + 4, scene.geometry.yOfRow(topLine), roll.width() - 4, staffHeight}, scene.theme.staff);
    for (const int step : {25, 27, 29, 31, 33, 37, 39, 41, 43, 45})
        canvas.box({roll.left() + 4, scene.geometry.yOfRow(step) - 0.5, roll.width() - 4, 1}, scene.theme.line);
    paintClef(canvas, scene, U'\U0001D11E', "G", 34, 47.6);
    paintClef(canvas, scene, U'\U0001D122', "F", 26.4, 33.1);
}

void paintKeys(Canvas& canvas, const Scene& scene)
{
    const Geometry& geometry = scene.geometry;
    const QRectF& roll = geometry.roll();
    const double row = geometry.rowHeight();
    const double width = Geometry::gutter - 2;
    canvas.clipTo(roll);
    canvas.box({roll.left(), roll.top(), width, roll.height()}, QColor(0xf4f4f4));
    for (int key = 0; key <= highestKey; ++key) {
        const double y = geometry.yOfRow(key);
        if (y < roll.top() - row || y > roll.bottom() + row)
            continue;
        if (isBlack(key)) {
            canvas.box({roll.left() + Geometry::gutter, y - row / 2, roll.width(), row}, scene.theme.lane);
            canvas.box({roll.left(), y - 0.5, width, 1}, Qt::gray);
            canvas.box({roll.left(), y - row / 2, width * 0.55, row}, QColor(0x26282c));
        } else if (key == 0 || !isBlack(key - 1)) {
            canvas.box({roll.left(), y + row / 2, width, 1}, Qt::gray);
            canvas.box({roll.left() + Geometry::gutter, y + row / 2, roll.width(), 1},
                       key % 12 == 0 ? scene.theme.line : scene.theme.faintLine);
        }
    }
    for (int key = 12; key <= highestKey; key += 12)
        canvas.label({roll.left() + width - 11, geometry.yOfRow(key + 0.25)},
                     pitchText(Pitch::fromKey(key), scene.content.names.naming), std::clamp(1.7 * row, 8.0, 11.0),
                     key == 60, Qt::black);
    canvas.box({roll.left() + width, roll.top(), 1, roll.height()}, scene.theme.line);
}

} // namespace

void paintPitchAxis(Canvas& canvas, const Scene& scene)
{
    if (scene.options.axis == PitchAxis::Staff)
        paintStaves(canvas, scene);
    else
        paintKeys(canvas, scene);
}

} // namespace pollex
