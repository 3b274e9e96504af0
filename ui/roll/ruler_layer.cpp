#include "ui/document/qt_text.h"
#include "ui/roll/layers.h"

#include <cmath>

namespace pollex {
namespace {

/// The least of 1, 2, 5, 10, 20... and their tenths that is at least `least`.
double roundStep(double least)
{
    const double power = std::pow(10, std::floor(std::log10(least)));
    for (const double factor : {1, 2, 5})
        if (factor * power >= least)
            return factor * power;
    return 10 * power;
}

QString clockText(double seconds, double step)
{
    const int minutes = static_cast<int>(seconds + 1e-6) / 60;
    const int decimals = step < 0.1 ? 2 : step < 1 ? 1 : 0;
    return QString("%1:%2").arg(minutes).arg(seconds - 60 * minutes, decimals > 0 ? 3 + decimals : 2, 'f', decimals,
                                             '0');
}

} // namespace

void paintRuler(Canvas& canvas, const Scene& scene)
{
    const Geometry& geometry = scene.geometry;
    const QRectF body = geometry.body();
    const QRectF& ruler = geometry.ruler();
    const TimeSpan view = scene.timeInView();
    const std::vector<Bar>& bars = scene.content.piece->bars;
    // As in a score, a bar line comes a little before its first note.
    const double lead = scene.showsHeads() && !bars.empty() ? geometry.headRadius() + 3 : 0;
    const auto mark = [&](double time, const QString& text, const QColor& colour) {
        const double x = geometry.xAt(time) - lead;
        canvas.box({x, ruler.top() + 6, 1, body.height() - 6}, colour);
        canvas.text({x + 4, ruler.top(), 90, ruler.height()}, Qt::AlignVCenter, text, 11, scene.theme.faintInk);
    };

    if (bars.empty()) {
        double step = roundStep(70 / geometry.pixelsPerSecond());
        step = step > 30 ? 60 * roundStep(std::max(1.0, step / 60)) : step;
        for (auto tick = std::lround(std::ceil(std::max(view.start, 0.0) / step)); double(tick) * step < view.end;
             ++tick)
            mark(double(tick) * step, clockText(double(tick) * step, step), scene.theme.faintLine);
        return;
    }
    const double barWidth = geometry.pixelsPerSecond() * std::max(scene.content.extent.end, 1.0) / double(bars.size());
    const auto every = static_cast<std::size_t>(roundStep(std::max(1.0, 44 / barWidth)));
    for (std::size_t bar = barAt(bars, view.start) / every * every;
         bar < bars.size() && bars[bar].start < view.end - 1e-6; bar += every)
        mark(bars[bar].start, toQt(bars[bar].number), every == 1 ? scene.theme.line : scene.theme.faintLine);
}

} // namespace pollex
