#include "ui/roll/layers.h"

#include <QFontMetricsF>
#include <QObject>

namespace pollex {

void paintLegend(Canvas& canvas, const Scene& scene)
{
    const QRectF& band = scene.geometry.legend();
    if (band.isEmpty())
        return;
    const Theme& theme = scene.theme;
    const RollContent& content = scene.content;
    const QFontMetricsF metrics(Canvas::font(11));
    double x = band.left() + 14;
    // Writes an entry's text and returns where its mark goes; entries that do not fit fall outside the clip.
    const auto entry = [&](const QString& text) {
        const double width = metrics.horizontalAdvance(text);
        const QPointF mark(x + width + 12 > band.right() ? band.right() + 40 : x, band.center().y());
        canvas.text({mark.x() + 12, band.top(), width + 2, band.height()}, Qt::AlignVCenter, text, 11, theme.faintInk);
        x += width + 33;
        return mark;
    };

    for (const Hand hand : bothHands)
        if (scene.options.hands[hand])
            paintHead(canvas, theme, entry(hand == Hand::Right ? QObject::tr("Right") : QObject::tr("Left")), 7, hand,
                      HeadStyle::Suggestion, "3", scene.options.forPrint);
    if (!content.pins.empty())
        paintHead(canvas, theme, entry(QObject::tr("Pinned")), 7, Hand::Right, HeadStyle::Pinned, "3", true);
    if (!content.probabilities.empty())
        paintHead(canvas, theme, entry(QObject::tr("Doubtful")) - QPointF(2, 0), 7, Hand::Right, HeadStyle::Doubtful,
                  "3", false);
    if (scene.options.lanes != LaneMode::Hidden && scene.options.study) {
        canvas.disc(entry(content.estimateTitle), 4, theme.selectedModel);
        if (!content.compared.empty())
            canvas.box({entry(content.comparedTitle) - QPointF(3.5, 3.5), QSizeF(7, 7)}, theme.comparedModel);
        if (std::ranges::any_of(content.references, &Reference::visible))
            canvas.disc(entry(QObject::tr("References")), 7, faded(theme.reference, 0.35));
        if (!content.estimate.empty())
            paintDeparture(canvas, theme, entry(QObject::tr("Working finger")), 5.5);
    }
    if (!content.pedalled.empty())
        canvas.box({entry(QObject::tr("Left to the pedal")) - QPointF(8, 2), QSizeF(16, 4)},
                   faded(theme.note.left, 0.4));
    if (!content.trips.empty()) {
        paintTrip(canvas.painter(), theme, entry(QObject::tr("Wrong or missed")), 6, {.wrong = 1, .recurring = true});
        paintTrip(canvas.painter(), theme, entry(QObject::tr("Hesitation")) + QPointF(10, 0), 5,
                  {.hesitations = 1, .recurring = true});
    }
    if (!content.findings.empty())
        paintWarningSign(canvas, theme, entry(QObject::tr("Unplayable")));
}

} // namespace pollex
