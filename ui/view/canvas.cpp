#include "ui/view/canvas.h"

#include <QCache>
#include <QFontMetricsF>
#include <QGuiApplication>
#include <QPainterPath>

#include <QThreadStorage>
#include <algorithm>
#include <cmath>

namespace pollex {
namespace {

constexpr double largeFont = 64; ///< Font sizes are whole numbers, so a label is scaled down from this.

/// `weight` is from 0 to 256.
inline QRgb blend(QRgb under, QRgb over, unsigned weight)
{
    const unsigned redBlue = ((over & 0xFF00FFU) * weight + (under & 0xFF00FFU) * (256 - weight)) >> 8U;
    const unsigned green = ((over & 0xFF00U) * weight + (under & 0xFF00U) * (256 - weight)) >> 8U;
    return 0xFF000000U | (redBlue & 0xFF00FFU) | (green & 0xFF00U);
}

QPainterPath centredOutline(const QString& text, double pixelSize, bool bold)
{

    QPainterPath path;
    path.addText(0, 0, Canvas::font(largeFont, bold), text);
    path.translate(-path.boundingRect().center());
    return QTransform::fromScale(pixelSize / largeFont, pixelSize / largeFont).map(path);
}

/// The coverage of each pixel by a label.
const QImage& maskOf(const QString& text, double pixelSize, bool bold)
{
    using Masks = QCache<std::pair<QString, int>, QImage>;
    static QThreadStorage<Masks*> ofThread;
    if (!ofThread.hasLocalData())
        ofThread.setLocalData(new Masks(2000));
    Masks& masks = *ofThread.localData();
    const std::pair key(text, qRound(pixelSize * 2) * (bold ? -1 : 1));
    if (const QImage* known = masks.object(key))
        return *known;
    const QPainterPath outline = centredOutline(text, std::abs(key.second) / 2.0, bold);
    const QSize half = (outline.boundingRect().size() / 2).toSize() + QSize(2, 2);
    auto* mask = new QImage(2 * half, QImage::Format_Alpha8);
    mask->fill(0);
    QPainter painter(mask);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.fillPath(outline.translated(half.width(), half.height()), Qt::black);
    masks.insert(key, mask);
    return *mask;
}

} // namespace

Canvas::Canvas(QPainter& painter, QImage* pixels) : m_painter(painter), m_pixels(pixels)
{
    painter.setRenderHint(QPainter::Antialiasing);
    if (pixels != nullptr) {
        m_ratio = pixels->devicePixelRatio();
        m_clip = pixels->rect();
        m_bits = pixels->bits();
    }
}

QFont Canvas::font(double pixelSize, bool bold)
{
    QFont font = QGuiApplication::font();
    font.setPixelSize(std::max(1, qRound(pixelSize)));
    font.setBold(bold);
    return font;
}

void Canvas::clipTo(const QRectF& rect)
{
    m_painter.setClipRect(rect.toAlignedRect());
    if (m_pixels != nullptr)
        m_clip = QRectF(rect.topLeft() * m_ratio, rect.size() * m_ratio).toAlignedRect() & m_pixels->rect();
}

void Canvas::line(QPointF from, QPointF to, double width, const QColor& colour)
{
    if (m_pixels == nullptr) {
        m_painter.setBrush(colour);
        m_painter.setPen(from == to ? QPen(Qt::NoPen) : QPen(colour, width, Qt::SolidLine, Qt::RoundCap));
        if (from == to)
            m_painter.drawEllipse(from, width / 2, width / 2);
        else
            m_painter.drawLine(from, to);
        return;
    }

    // A pixel is covered by how far its centre lies within `reach` of the segment.
    const auto x0 = static_cast<float>(from.x() * m_ratio - 0.5);
    const auto y0 = static_cast<float>(from.y() * m_ratio - 0.5);
    const auto dx = static_cast<float>((to.x() - from.x()) * m_ratio);
    const auto dy = static_cast<float>((to.y() - from.y()) * m_ratio);
    const auto reach = static_cast<float>(width * m_ratio / 2 + 0.5);
    const float lengthSquared = dx * dx + dy * dy;
    const float inverse = lengthSquared > 0 ? 1 / lengthSquared : 0;
    const bool slanted = std::abs(dy) > 0.5F;
    const float steepness = std::abs(dy) * std::sqrt(inverse);
    const float halfRow = slanted ? reach / steepness : 0;
    const float slope = slanted ? dx / dy : 0;
    const float left = std::max(x0 + std::min(dx, 0.0F) - reach, float(m_clip.left()) - 0.5F);
    const float right = std::min(x0 + std::max(dx, 0.0F) + reach, float(m_clip.right()));
    const int top = std::max(int(y0 + std::min(dy, 0.0F) - reach + 1), m_clip.top());
    const int bottom = std::min(int(y0 + std::max(dy, 0.0F) + reach), m_clip.bottom());
    const QRgb rgb = colour.rgb();
    const float opacity = 256 * colour.alphaF();
    const qsizetype stride = m_pixels->bytesPerLine();
    for (int y = top; y <= bottom && left <= right; ++y) {
        auto* row = reinterpret_cast<QRgb*>(m_bits + y * stride);
        const float down = float(y) - y0;
        const float middle = x0 + down * slope;
        const int first = int((slanted ? std::clamp(middle - halfRow, left, right) : left) + 1);
        const int last = int(slanted ? std::clamp(middle + halfRow, left, right) : right);
        if (down > std::min(dy, 0.0F) + reach && down < std::max(dy, 0.0F) - reach) { // Clear of both ends.
            for (int x = first; x <= last; ++x) {
                const float cover = std::min(std::max(reach - std::abs(float(x) - middle) * steepness, 0.0F), 1.0F);
                row[x] = blend(row[x], rgb, static_cast<unsigned>(int(cover * opacity)));
            }
            continue;
        }
        for (int x = first; x <= last; ++x) {
            const float across = float(x) - x0;
            const float along = std::min(std::max((across * dx + down * dy) * inverse, 0.0F), 1.0F);
            const float offX = across - along * dx;
            const float offY = down - along * dy;
            const float cover = std::min(std::max(reach - std::sqrt(offX * offX + offY * offY), 0.0F), 1.0F);
            row[x] = blend(row[x], rgb, static_cast<unsigned>(int(cover * opacity)));
        }
    }
}

void Canvas::box(const QRectF& rect, const QColor& colour)
{
    if (m_pixels == nullptr)
        return m_painter.fillRect(rect, colour);
    const auto pixel = [&](double coordinate) { return int(std::clamp(coordinate * m_ratio + 2.5, 0.0, 1e6)) - 2; };
    const int left = pixel(rect.left());
    const int top = pixel(rect.top());
    const int first = std::max(left, m_clip.left());
    const int last = std::min(std::max(pixel(rect.right()) - 1, left), m_clip.right());
    const int bottom = std::min(std::max(top + std::max(1, qRound(rect.height() * m_ratio)) - 1, top), m_clip.bottom());
    const QRgb rgba = colour.rgba();
    const auto weight = static_cast<unsigned>(qAlpha(rgba));
    const qsizetype stride = m_pixels->bytesPerLine();
    for (int y = std::max(top, m_clip.top()); y <= bottom && first <= last; ++y) {
        auto* row = reinterpret_cast<QRgb*>(m_bits + y * stride);
        if (weight == 255)
            std::fill(row + first, row + last + 1, rgba);
        else
            std::transform(row + first, row + last + 1, row + first,
                           [=](QRgb under) { return blend(under, rgba, weight); });
    }
}

void Canvas::label(QPointF centre, const QString& text, double pixelSize, bool bold, const QColor& colour)
{
    if (m_pixels == nullptr) {
        const QFont large = font(largeFont, bold);
        const QTransform before = m_painter.transform();
        m_painter.setTransform(QTransform(pixelSize / largeFont, 0, 0, pixelSize / largeFont, centre.x(), centre.y()),
                               true);
        m_painter.setFont(large);
        m_painter.setPen(colour);
        m_painter.drawText(-QFontMetricsF(large).tightBoundingRect(text).center(), text);
        return m_painter.setTransform(before);
    }
    const QImage& mask = maskOf(text, pixelSize * m_ratio, bold);
    const QPoint corner = (centre * m_ratio).toPoint() - QPoint(mask.width() / 2, mask.height() / 2);
    const QRect area = QRect(corner, mask.size()) & m_clip;
    const QRgb rgb = colour.rgb();
    for (int y = area.top(); y <= area.bottom(); ++y) {
        auto* row = reinterpret_cast<QRgb*>(m_bits + y * m_pixels->bytesPerLine());
        const uchar* cover = mask.constScanLine(y - corner.y());
        for (int x = area.left(); x <= area.right(); ++x)
            row[x] = blend(row[x], rgb, cover[x - corner.x()] + cover[x - corner.x()] / 128U);
    }
}

void Canvas::text(const QRectF& rect, int flags, const QString& text, double pixelSize, const QColor& colour, bool bold)
{
    m_painter.setFont(font(pixelSize, bold));
    m_painter.setPen(colour);
    m_painter.drawText(rect, flags, text);
}

} // namespace pollex
