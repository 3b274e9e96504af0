#include "ui/score/labels/ink_map.h"

#include <QImage>
#include <QPainter>

#include <algorithm>

namespace pollex {
namespace {

constexpr double cell = 18;
constexpr double clearance = 18;

} // namespace

InkMap::InkMap(const ScoreSystem& system, double width, Lines staffLines)
    : m_area(0, system.bounds.top() - staffSpace, width, system.bounds.height() + 2 * staffSpace),
      m_cells((m_area.size() / cell).toSize()),
      m_sums(std::size_t(m_cells.width() + 1) * std::size_t(m_cells.height() + 1))
{
    QImage ink(m_cells, QImage::Format_Alpha8);
    ink.fill(0);
    QPainter painter(&ink);
    painter.scale(1 / cell, 1 / cell);
    painter.translate(-m_area.topLeft());
    system.paint(painter, Qt::black, staffLines == Lines::AreInk);
    // A digit close to a tuplet's number would be read with it.
    for (const ScoreSystem::Shape& shape : system.shapes)
        if (shape.role == ScoreSystem::Shape::Role::TupletNumber)
            painter.fillRect(
                shape.box().adjusted(-0.6 * staffSpace, -0.4 * staffSpace, 0.6 * staffSpace, 0.4 * staffSpace),
                Qt::black);
    painter.end();

    const std::size_t stride = std::size_t(m_cells.width()) + 1;
    for (std::size_t y = 0; y < std::size_t(ink.height()); ++y) {
        const uchar* line = ink.constScanLine(int(y));
        int inRow = 0;
        for (std::size_t x = 1; x < stride; ++x)
            m_sums[(y + 1) * stride + x] = m_sums[y * stride + x] + (inRow += line[x - 1] > 24 ? 1 : 0);
    }
}

double InkMap::overlapOf(const QRectF& box) const
{
    const QRectF wide = box.adjusted(-clearance, -clearance, clearance, clearance);
    const auto sumTo = [this](QPointF corner) {
        const QPoint place = ((corner - m_area.topLeft()) / cell).toPoint();
        return m_sums[std::size_t(std::clamp(place.y(), 0, m_cells.height())) * std::size_t(m_cells.width() + 1) +
                      std::size_t(std::clamp(place.x(), 0, m_cells.width()))];
    };
    const bool onLabel = std::any_of(m_labels.lower_bound(wide.left() - m_widest), m_labels.upper_bound(wide.right()),
                                     [&](const auto& other) { return other.second.intersects(wide); });
    return sumTo(wide.bottomRight()) - sumTo(wide.bottomLeft()) - sumTo(wide.topRight()) + sumTo(wide.topLeft()) +
           (onLabel ? ofLabel : 0);
}

void InkMap::add(const QRectF& label)
{
    m_labels.emplace(label.left(), label);
    m_widest = std::max(m_widest, label.width());
}

} // namespace pollex
