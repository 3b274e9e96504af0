#include "ui/panels/overview.h"

#include "ui/document/document.h"
#include "ui/document/transport.h"
#include "ui/roll/roll_view.h"

#include <QMouseEvent>

#include <cmath>

namespace pollex {

Overview::Overview(Document& document, Transport& transport, RollView& view, QWidget* parent)
    : QWidget(parent), m_document(document), m_transport(transport), m_view(view)
{
    setAccessibleName(tr("Overview"));
    setToolTip(tr("The whole piece: how hard it is for the right hand (above) and the left (below)"));
    setFixedHeight(40);
    const auto outdate = [this] {
        m_piece = {};
        update();
    };
    connect(&document, &Document::analysisChanged, this, outdate);
    connect(&document, &Document::notesChanged, this, outdate);
    connect(&transport, &Transport::modeChanged, this, outdate);
    connect(&transport, &Transport::cursorMoved, this, [this, outdate] {
        constexpr double secondsBehindATake = 0.5;
        if (m_transport.isRecording() && m_view.extent().end > m_paintedEnd + secondsBehindATake)
            outdate();
    });
    connect(&view, &RollView::viewMoved, this, qOverload<>(&QWidget::update));
}

double Overview::xAt(double time) const
{
    return Geometry::gutter + (width() - Geometry::gutter - 2) * time / std::max(m_view.extent().end, 1e-3);
}

void Overview::paintPiece()
{
    const Theme theme = Theme::of(palette());
    m_piece = QImage(size() * devicePixelRatioF(), QImage::Format_RGB32);
    m_piece.setDevicePixelRatio(devicePixelRatioF());
    m_piece.fill(theme.lane);
    QPainter painter(&m_piece);
    Canvas canvas(painter, &m_piece);
    canvas.text({0, 0, Geometry::gutter, double(height())}, Qt::AlignCenter, tr("Difficulty"), 10, theme.faintInk);

    m_paintedEnd = m_view.extent().end;
    Analysis ofTake;
    for (const Hand hand : bothHands)
        if (m_transport.isRecording())
            ofTake.difficulty[hand] = difficultyCurve(m_transport.piece().notes, m_transport.fingering(), hand);
    const Analysis& analysis = m_transport.isRecording() ? ofTake : m_document.analysis();
    const double middle = height() / 2.0;
    double hardest = 0.35; // An easy piece should not look as hard as a study.
    for (const Hand hand : bothHands)
        for (const DifficultyPoint& point : analysis.difficulty[hand])
            hardest = std::max(hardest, point.value);
    for (const Hand hand : bothHands) {
        std::vector<double> peaks(static_cast<std::size_t>(width()) + 1);
        const auto column = [&](double time) {
            return static_cast<std::size_t>(std::clamp(xAt(time), 0.0, double(width())));
        };
        const std::vector<DifficultyPoint>& curve = analysis.difficulty[hand];
        for (std::size_t n = 0; n < curve.size(); ++n) {
            const double until =
                std::min(curve[n].time + 1.5, n + 1 < curve.size() ? curve[n + 1].time : m_view.extent().end);
            for (std::size_t x = column(curve[n].time); x <= column(until); ++x)
                peaks[x] = std::max(peaks[x], curve[n].value);
        }
        for (std::size_t x = 0; x < peaks.size(); ++x)
            if (const double height = std::round(peaks[x] / hardest * (middle - 2)); height > 0)
                canvas.box({double(x), hand == Hand::Right ? middle - height : middle + 1, 1, height},
                           theme.note[hand]);
    }
    for (const Finding& finding : analysis.findings) {
        const Note& note = m_document.notes()[finding.note];
        canvas.box({xAt(note.onset) - 1, note.hand == Hand::Right ? 0.0 : height() - 6, 2, 6}, theme.alarm);
    }
}

void Overview::paintEvent(QPaintEvent* /*event*/)
{
    if (m_piece.size() != size() * devicePixelRatioF())
        paintPiece();
    QPainter painter(this);
    painter.drawImage(0, 0, m_piece);
    const QColor colour = Theme::of(palette()).selection;
    const double left = xAt(std::max(m_view.timeInView().start, 0.0));
    const double right = std::min(xAt(m_view.timeInView().end), width() - 1.0);
    painter.setPen(colour);
    painter.setBrush(faded(colour, 0.12));
    if (!m_transport.isRecording())
        painter.drawRect(QRectF(left, 0, std::max(right - left, 2.0), height() - 1));
}

void Overview::mouseMoveEvent(QMouseEvent* event)
{
    const double time = (event->position().x() - xAt(0)) / (xAt(1) - xAt(0));
    m_view.centreOn(time);
    emit placeChosen(time);
}

void Overview::changeEvent(QEvent* event)
{
    if (event->type() == QEvent::PaletteChange)
        m_piece = {};
    QWidget::changeEvent(event);
}

} // namespace pollex
