#include "ui/score/labels/labels.h"

#include <QPainter>
#include <QTextLayout>

namespace pollex {
namespace {

constexpr double commentLine = 1.12 * commentFont.size;
constexpr double descentShare = 0.22;

QString bracketed(const QString& aside)
{
    return aside.isEmpty() ? aside : '(' + aside + ')';
}

} // namespace

QSizeF sizeOf(const Label& label)
{
    if (label.kind == Label::Kind::Name)
        return {nameFont.widthOf(label.text), 0.66 * nameFont.size};
    if (label.kind == Label::Kind::Hand)
        return {handFont.widthOf(label.text), digitHeight};
    if (label.kind == Label::Kind::Digit && label.text.isEmpty())
        return {0.8 * blankSize, blankSize};
    if (label.kind == Label::Kind::Digit) // All digits are half an em wide.
        return {(label.text.size() == 1 ? digitFont.size / 2 : digitFont.widthOf(label.text)) +
                    (label.aside.isEmpty() ? 0 : asideFont.widthOf(bracketed(label.aside))),
                digitHeight};
    QSizeF size;
    for (const QString& line : label.text.split('\n'))
        size = {std::max(size.width(), commentFont.widthOf(line)), std::max(size.height(), 0.0) + commentLine};
    return size;
}

QString wrappedComment(const QString& text)
{
    constexpr double widest = 34 * staffSpace;
    QStringList lines;
    for (const QString& paragraph : text.split('\n', Qt::SkipEmptyParts)) {
        QTextLayout layout(paragraph.simplified(), commentFont.font());
        QTextOption option;
        option.setWrapMode(QTextOption::WrapAtWordBoundaryOrAnywhere);
        layout.setTextOption(option);
        layout.beginLayout();
        for (QTextLine line; (line = layout.createLine()).isValid();) {
            line.setLineWidth(widest);
            lines << layout.text().mid(line.textStart(), line.textLength()).trimmed();
        }
        layout.endLayout();
    }
    return lines.join('\n');
}

void paintLabel(QPainter& painter, const Label& label, const QColor& ink, const QColor& paper, bool bold)
{
    const QRectF& box = label.box;
    if (label.covered)
        painter.fillRect(box.adjusted(-15, -15, 15, 15), paper);
    painter.setPen(QPen(ink, 12));
    if (label.kind == Label::Kind::Comment) {
        painter.setFont(commentFont.font());
        const double top = box.top() + (label.pointsAt && !label.above ? pointerHeight : 0);
        if (label.pointsAt) {
            const QPointF tip(*label.pointsAt, label.above ? box.bottom() : box.top());
            const double back = (label.above ? -0.85 : 0.85) * pointerHeight;
            painter.setBrush(ink);
            painter.drawPolygon(QPolygonF{tip, tip + QPointF(-70, back), tip + QPointF(70, back)});
        }
        for (double y = top - descentShare * commentLine; const QString& line : label.text.split('\n'))
            painter.drawText(QPointF(box.left(), y += commentLine), line);
    } else if (label.kind == Label::Kind::Name || label.kind == Label::Kind::Hand) {
        painter.setFont((label.kind == Label::Kind::Name ? nameFont : handFont).font());
        painter.drawText(box.bottomLeft(), label.text);
    } else if (label.text.isEmpty()) {
        painter.setBrush(Qt::NoBrush);
        painter.drawRoundedRect(box, 40, 40);
    } else {
        static const std::array fonts{ScoreFont{digitFont.size}, digitFont};
        painter.setFont(fonts[bold ? 1 : 0].font());
        painter.drawText(box.bottomLeft(), label.text);
        if (!label.aside.isEmpty()) {
            painter.setFont(asideFont.font());
            painter.drawText(box.bottomLeft() + QPointF(digitFont.widthOf(label.text), -20), bracketed(label.aside));
        }
    }
}

void paintBracket(QPainter& painter, const QRectF& head, bool rightHand, const QColor& ink)
{
    const double outward = rightHand ? staffSpace : -staffSpace;
    const QPointF corner(head.left() - 0.3 * staffSpace, head.center().y() + 0.65 * outward);
    const std::array points{corner - QPointF(0, 1.9 * outward), corner, corner + QPointF(0.8 * staffSpace, 0)};
    painter.setPen(QPen(ink, 22));
    painter.drawPolyline(points.data(), points.size());
}

} // namespace pollex
