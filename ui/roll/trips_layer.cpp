#include "ui/roll/layers.h"

#include <QPainter>

namespace pollex {

void paintTrip(QPainter& painter, const Theme& theme, QPointF centre, double radius, const Trip& trip)
{
    const bool improving = trip.trend >= Trip::Trend::Better;
    const double width = radius * (trip.recurring && trip.trend != Trip::Trend::Mended ? 0.2 : 0.13);
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.translate(centre);
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(improving ? theme.improving : theme.trip, width, trip.recurring ? Qt::SolidLine : Qt::DotLine,
                        Qt::RoundCap, Qt::RoundJoin));
    if (trip.wrong > 0)
        painter.drawEllipse(QPointF(), radius, radius);
    for (const double x : {-0.85, -1.2})
        if (trip.hesitations > 0)
            painter.drawLine(QPointF(x, -0.7) * radius, QPointF(x, 1.3) * radius);
    if (improving) {
        const std::array tick{QPointF(1.1, -0.9) * radius, QPointF(1.45, -0.5) * radius, QPointF(2.1, -1.5) * radius};
        painter.drawPolyline(tick.data(), tick.size());
    }
    painter.restore();
}

void paintTrips(Canvas& canvas, const Scene& scene)
{
    const double radius = scene.showsHeads() ? 1.5 * scene.geometry.headRadius() : 5;
    for (const Trip& trip : scene.content.trips)
        if (std::ranges::binary_search(scene.visible, trip.note))
            paintTrip(canvas.painter(), scene.theme, scene.head(trip.note), radius, trip);
}

} // namespace pollex
