#include "ui/score/score_system.h"

#include <QFontMetricsF>
#include <QPainter>

namespace pollex {

QFont ScoreFont::font() const
{
    QFont font(music ? QStringList{"Leipzig", "Noto Music"}
                     : QStringList{"Times New Roman", "Liberation Serif", "Times"});
    font.setStyleHint(QFont::Serif);
    font.setHintingPreference(QFont::PreferNoHinting);
    font.setPixelSize(std::max(1, qRound(size)));
    font.setBold(bold && !music);
    font.setItalic(italic && !music);
    return font;
}

double ScoreFont::widthOf(const QString& text) const
{
    return QFontMetricsF(font()).horizontalAdvance(text);
}

void ScoreSystem::paint(QPainter& painter, const Shape& shape, const QColor& ink)
{
    QPen pen(ink, shape.penWidth, shape.penWidth > 0 ? Qt::SolidLine : Qt::NoPen, shape.cap, Qt::RoundJoin);
    if (!shape.dashes.isEmpty())
        pen.setDashPattern(shape.dashes);
    painter.setPen(pen);
    painter.setBrush(shape.filled ? QBrush(ink) : QBrush());
    painter.drawPath(shape.transform.map(shape.path));
}

void ScoreSystem::paint(QPainter& painter, const std::function<QColor(std::optional<std::size_t>)>& inkOf) const
{
    painter.setRenderHint(QPainter::Antialiasing);
    for (const Shape& shape : shapes)
        paint(painter, shape, inkOf(shape.note));
    painter.setPen(inkOf({}));
    for (const Text& text : texts) {
        painter.setFont(text.font.font());
        painter.drawText(text.origin, text.text);
    }
}

void ScoreSystem::paint(QPainter& painter, const QColor& ink) const
{
    paint(painter, [&](std::optional<std::size_t>) { return ink; });
}

} // namespace pollex
