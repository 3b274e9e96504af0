#include "ui/panels/docks/progress_chart.h"

#include "core/music/chords.h"
#include "ui/document/document.h"
#include "ui/document/navigation.h"
#include "ui/document/qt_text.h"
#include "ui/view/canvas.h"
#include "ui/view/theme.h"

#include <QDate>
#include <QPagedPaintDevice>
#include <QPainter>
#include <utility>

namespace pollex {
namespace {

constexpr double chartText = 11;

/// A take that was played here is named after its time. Any other counts as a day of its own.
QString dayOf(const PracticeTake& take)
{
    const QDate date = QDate::fromString(toQt(take->title).left(10), Qt::ISODate);
    return date.isValid() ? QLocale().toString(date, "d MMM") : toQt(take->title);
}

} // namespace

ProgressChart::ProgressChart(Document& document, QWidget* parent) : QWidget(parent), m_document(document)
{
    setAccessibleName(tr("Progress"));
    setToolTip(tr("Select some bars to see their own progress"));
    setFixedHeight(96);
    connect(&document.takes(), &Takes::tripsChanged, this, qOverload<>(&QWidget::update));
    connect(&document.selection(), &Selection::changed, this, qOverload<>(&QWidget::update));
}

IndexRange ProgressChart::passage() const
{
    const std::vector<std::size_t>& selected = m_document.selection().notes();
    const std::vector<Note>& notes = m_document.notes();
    if (selected.empty() || struckTogether(notes[selected.front()], notes[selected.back()]))
        return {0, notes.size()};
    return navigation::wholeBars(m_document.piece(), {selected.front(), selected.back() + 1});
}

QString ProgressChart::passageText() const
{
    const IndexRange notes = passage();
    return notes.size() == m_document.notes().size() ? tr("Whole piece")
                                                     : spanText(m_document.piece(), notes.first, notes.last - 1);
}

std::vector<ProgressChart::Point> ProgressChart::points() const
{
    const Takes& takes = m_document.takes();
    const std::vector<PracticeTake> shown = takes.knowsTrips() ? takes.shown() : std::vector<PracticeTake>();
    const bool isOneDay = shown.empty() || dayOf(shown.front()) == dayOf(shown.back());
    std::vector<Point> points;
    std::vector<Attempt> attempts;
    for (std::size_t n = 0; n < shown.size(); ++n) {
        attempts.insert(attempts.end(), takes.attempts()[n].begin(), takes.attempts()[n].end());
        if (!isOneDay && n + 1 < shown.size() && dayOf(shown[n + 1]) == dayOf(shown[n]))
            continue;
        if (const auto result = resultOf(std::exchange(attempts, {}), passage()))
            points.push_back({isOneDay ? tr("Take %1").arg(n + 1) : dayOf(shown[n]), *result});
    }
    return points;
}

void ProgressChart::paint(QPainter& painter, const QRectF& frame, const Theme& theme) const
{
    const std::vector<Point> all = points();
    Canvas canvas(painter);
    painter.setRenderHint(QPainter::Antialiasing);
    canvas.text(frame, Qt::AlignLeft | Qt::AlignTop, passageText(), chartText, theme.ink);
    if (all.empty())
        return canvas.text(frame, Qt::AlignCenter, tr("Not played yet"), chartText, theme.faintInk);

    const QRectF plot = frame.adjusted(3.4 * chartText, 2 * chartText, -chartText, -1.6 * chartText);
    const auto speedOf = [](const Point& point) { return point.result.speed; };
    const double top = std::clamp(speedOf(std::ranges::max(all, {}, speedOf)), 1.0, 2.0);
    const auto yOf = [&](double share) { return plot.bottom() - plot.height() * std::min(share / top, 1.0); };
    for (const double share : {0.0, 0.5, 1.0}) {
        canvas.line({plot.left(), yOf(share)}, {plot.right(), yOf(share)}, 1, theme.faintLine);
        canvas.text({frame.left(), yOf(share) - chartText, 3 * chartText, 2 * chartText},
                    Qt::AlignRight | Qt::AlignVCenter, percentText(share, 0), 0.9 * chartText, theme.faintInk);
    }
    const auto curve = [&](const QColor& colour, Qt::PenStyle style,
                           const std::function<double(const Point&)>& valueOf) {
        QPolygonF corners;
        for (std::size_t n = 0; n < all.size(); ++n)
            corners << QPointF(all.size() == 1 ? plot.center().x()
                                               : plot.left() + plot.width() * double(n) / double(all.size() - 1),
                               yOf(valueOf(all[n])));
        painter.setPen(QPen(colour, 1.5, style));
        painter.drawPolyline(corners);
        for (const QPointF corner : std::as_const(corners))
            canvas.disc(corner, 2.2, colour);
    };
    const QColor ofNotes = theme.deepNote[Hand::Right];
    curve(theme.selectedModel, Qt::DashLine, speedOf);
    curve(ofNotes, Qt::SolidLine, [](const Point& point) { return point.result.accuracy(); });
    const QString tempo = tr("┄ Tempo");
    canvas.text(frame, Qt::AlignRight | Qt::AlignTop, tempo, chartText, theme.selectedModel);
    canvas.text(frame.adjusted(0, 0, -QFontMetricsF(Canvas::font(chartText)).horizontalAdvance(tempo) - chartText, 0),
                Qt::AlignRight | Qt::AlignTop, tr("─ Right notes"), chartText, ofNotes);
    const QRectF foot(plot.bottomLeft(), frame.bottomRight());
    canvas.text(foot, Qt::AlignRight | Qt::AlignBottom, all.back().label, chartText, theme.faintInk);
    if (all.size() > 1)
        canvas.text(foot, Qt::AlignLeft | Qt::AlignBottom, all.front().label, chartText, theme.faintInk);
}

void ProgressChart::paintEvent(QPaintEvent* /*event*/)
{
    QPainter painter(this);
    paint(painter, rect(), Theme::of(palette()));
}

/// The chart, and below it the figures of as many of the latest days as fit.
void ProgressChart::print(QPagedPaintDevice& paper) const
{
    constexpr double width = 520;
    constexpr double row = 1.6 * chartText;
    QPainter painter(&paper);
    painter.scale(paper.width() / width, paper.width() / width);
    const Theme theme = Theme::paper();
    Canvas canvas(painter);
    const QString pupil = toQt(m_document.content().pupil);
    canvas.text({0, 0, width, 30}, Qt::AlignLeft,
                pupil.isEmpty() ? m_document.title() : tr("%1: %2").arg(pupil, m_document.title()), 18, theme.ink,
                true);
    paint(painter, {0, 40, width, 220}, theme);

    double y = 280;
    const auto addRow = [&](const QStringList& cells, bool bold) {
        for (qsizetype n = 0; n < cells.size(); ++n)
            canvas.text({n == 0 ? 0 : 120 + 80.0 * double(n), y, n == 0 ? 200.0 : 80.0, row},
                        n == 0 ? Qt::AlignLeft : Qt::AlignRight, cells[n], chartText, theme.ink, bold);
        y += row;
    };
    addRow({{}, tr("Right"), tr("Wrong"), tr("Missed"), tr("Tempo")}, true);
    const std::vector<Point> all = points();
    const auto room = static_cast<std::size_t>(std::max(paper.height() * width / paper.width() - y, 0.0) / row);
    for (const auto& [label, result] : std::span(all).last(std::min(all.size(), room)))
        addRow({label, QString::number(result.right), QString::number(result.wrong), QString::number(result.missed),
                percentText(result.speed, 0)},
               false);
}

} // namespace pollex
