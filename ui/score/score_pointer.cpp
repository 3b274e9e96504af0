#include "ui/score/score_pointer.h"

#include "ui/document/document.h"
#include "ui/document/qt_text.h"
#include "ui/document/transport.h"
#include "ui/score/score_view.h"
#include "ui/view/note_description.h"
#include "ui/view/pointer.h"

#include <QMouseEvent>
#include <QRubberBand>
#include <QToolTip>

namespace pollex {

ScorePointer::ScorePointer(ScoreView& view, Document& document, Transport& transport)
    : QObject(&view), m_view(view), m_document(document), m_transport(transport),
      m_band(new QRubberBand(QRubberBand::Rectangle, view.viewport()))
{
    view.viewport()->installEventFilter(this);
}

QPointF ScorePointer::inLayout(QPointF point) const
{
    return m_view.transform().inverted().map(point);
}

bool ScorePointer::eventFilter(QObject* /*watched*/, QEvent* event)
{
    if (const auto* mouse = dynamic_cast<QMouseEvent*>(event)) {
        const auto comment = m_view.scoreLayout().commentAt(inLayout(mouse->position()));
        if (event->type() == QEvent::MouseButtonRelease) {
            release(*mouse);
        } else if (event->type() == QEvent::MouseButtonDblClick && comment &&
                   *comment < m_document.content().comments.size()) {
            emit commentActivated(*comment);
        } else if (event->type() != QEvent::MouseMove) {
            press(*mouse);
        } else if (m_corner) {
            m_band->setGeometry(QRectF(m_view.transform().map(*m_corner), mouse->position()).normalized().toRect());
            m_band->show();
        }
        return true;
    }
    if (const auto* help = dynamic_cast<QHelpEvent*>(event)) {
        const auto note = m_view.scoreLayout().noteAt(inLayout(help->pos()));
        QToolTip::showText(help->globalPos(), note ? asRichText(describeNote(m_document, *note, false)) : QString(),
                           m_view.viewport());
        return true;
    }
    return false;
}

void ScorePointer::press(const QMouseEvent& event)
{
    const QPointF point = inLayout(event.position());
    if (const auto note = m_view.scoreLayout().noteAt(point))
        selectByClick(m_document, *note, event);
    else if (event.button() == Qt::LeftButton)
        m_corner = point;
}

/// Those within the rectangle or, where the drag leaves its system, all between its ends, as in text.
std::vector<std::size_t> ScorePointer::notesDragged(QPointF from, QPointF to) const
{
    const ScoreLayout& layout = m_view.scoreLayout();
    const auto [first, last] = std::minmax({layout.timeAt(from), layout.timeAt(to)});
    if (layout.placeOf(first).system == layout.placeOf(last).system)
        return layout.notesIn(QRectF(from, to).normalized());
    std::vector<std::size_t> notes;
    for (std::size_t note = 0; note < m_document.notes().size(); ++note)
        if (const double time = m_document.notes()[note].onset; time > first - 1e-3 && time < last + 1e-3)
            notes.push_back(note);
    return notes;
}

/// A click beside the notes puts the cursor there.
void ScorePointer::release(const QMouseEvent& event)
{
    const auto corner = std::exchange(m_corner, std::nullopt);
    const ScoreLayout& layout = m_view.scoreLayout();
    m_band->hide();
    if (!corner || layout.systems().empty())
        return;
    const QRectF band = QRectF(*corner, inLayout(event.position())).normalized();
    std::vector<std::size_t> notes = notesDragged(*corner, inLayout(event.position()));
    if (event.modifiers().testAnyFlags(Qt::ControlModifier | Qt::ShiftModifier))
        std::ranges::copy(m_document.selection().notes(), std::back_inserter(notes));
    m_document.selection().select(std::move(notes));
    if (band.width() + band.height() < staffSpace)
        m_transport.seek(layout.timeAt(*corner));
}

} // namespace pollex
