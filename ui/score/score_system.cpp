#include "ui/score/score_system.h"

#include <QFontMetricsF>
#include <QPainter>

namespace pollex {

QFont ScoreFont::font() const
{
    QFont font(QStringList{"Times New Roman", "Liberation Serif", "Times"});
    font.setStyleHint(QFont::Serif);
    font.setHintingPreference(QFont::PreferNoHinting);
    font.setPixelSize(std::max(1, qRound(size)));
    font.setBold(bold);
    font.setItalic(italic);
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

void ScoreSystem::paint(QPainter& painter, const std::function<QColor(std::optional<std::size_t>)>& inkOf,
                        bool withLines) const
{
    painter.setRenderHint(QPainter::Antialiasing);
    for (const Shape& shape : shapes)
        if (withLines || shape.role != Shape::Role::Line)
            paint(painter, shape, inkOf(shape.note));
    painter.setPen(inkOf({}));
    for (const Text& text : texts) {
        painter.setFont(text.font.font());
        painter.drawText(text.origin, text.text);
    }
}

void ScoreSystem::paint(QPainter& painter, const QColor& ink, bool withLines) const
{
    paint(painter, [&](std::optional<std::size_t>) { return ink; }, withLines);
}

void ScoreSystem::renumber(std::span<const std::optional<std::size_t>> places)
{
    for (Shape& shape : shapes)
        shape.note = shape.note ? places[*shape.note] : std::nullopt;
    const auto follow = [places](auto& list) {
        std::erase_if(list, [&](const auto& entry) { return !places[entry.note]; });
        for (auto& entry : list)
            entry.note = *places[entry.note];
    };
    follow(heads);
    follow(labels);
}

std::vector<PageFault> faultsOf(std::span<const ScoreSystem> systems)
{
    std::vector<PageFault> faults;
    for (const ScoreSystem& system : systems)
        faults.insert(faults.end(), system.faults.begin(), system.faults.end());
    return faults;
}

} // namespace pollex
