#pragma once

#include "ui/roll/scene.h"

namespace pollex {

/// Paints all layers, from the back to the front.
void paintRoll(Canvas& canvas, const Scene& scene);

// The layers, a file each. They start clipped to the body, or where layers.cpp says so to the whole frame.
void paintPitchAxis(Canvas& canvas, const Scene& scene);
void paintLaneLines(Canvas& canvas, const Scene& scene);
void paintRuler(Canvas& canvas, const Scene& scene);
void paintLanes(Canvas& canvas, const Scene& scene);
void paintNotes(Canvas& canvas, const Scene& scene);
void paintFindings(Canvas& canvas, const Scene& scene);
void paintTrips(Canvas& canvas, const Scene& scene);
void paintComments(Canvas& canvas, const Scene& scene);
void paintCursor(Canvas& canvas, const Scene& scene);
void paintLegend(Canvas& canvas, const Scene& scene);

// Marks that the legend shows as well.

enum class HeadStyle : std::uint8_t { Pinned, Suggestion, Doubtful, Proposed };

/// Round for the right hand and square for the left.
void paintHead(Canvas& canvas, const Theme& theme, QPointF centre, double radius, Hand hand, HeadStyle style,
               const QString& label, bool bold);
void paintDeparture(Canvas& canvas, const Theme& theme, QPointF centre, double radius);
void paintWarningSign(Canvas& canvas, const Theme& theme, QPointF centre);
/// A ring for wrong keys and two strokes before the note for hesitations: dotted for a slip, and ticked where it
/// improves.
void paintTrip(QPainter& painter, const Theme& theme, QPointF centre, double radius, const Trip& trip);

} // namespace pollex
