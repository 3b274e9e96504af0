#include "ui/roll/layers.h"

namespace pollex {

void paintCursor(Canvas& canvas, const Scene& scene)
{
    const Geometry& geometry = scene.geometry;
    const QRectF body = geometry.body();
    const QColor& colour = scene.theme.selection;
    if (const auto loop = scene.state.loop)
        canvas.box({QPointF(geometry.xAt(loop->start), body.top()),
                    QPointF(geometry.xAt(loop->end), geometry.ruler().bottom())},
                   faded(colour, 0.25));
    if (const auto current = scene.state.current)
        canvas.box({geometry.xAt(scene.notes()[*current].onset) - 4, body.top(), 8, body.height()},
                   faded(colour, 0.12));
    if (const auto cursor = scene.state.cursor)
        canvas.box({geometry.xAt(*cursor) - 1, body.top(), 2, body.height()}, colour);
}

} // namespace pollex
