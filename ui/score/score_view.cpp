#include "ui/score/score_view.h"

#include "ui/document/document.h"
#include "ui/document/transport.h"
#include "ui/score/score_overlay.h"
#include "ui/settings/user_settings.h"

#include <QGuiApplication>
#include <QPainter>
#include <QScrollBar>
#include <QWheelEvent>

#include <cmath>

namespace pollex {
namespace {

constexpr double narrowestScore = 30 * staffSpace;

} // namespace

ScoreView::ScoreView(Document& document, Transport& transport, UserSettings& settings, QWidget* parent)
    : QAbstractScrollArea(parent), m_document(document), m_transport(transport), m_settings(settings), m_feed(document),
      m_glow(document)
{
    setAccessibleName(tr("Score"));
    setFrameShape(NoFrame);
    setMinimumSize(320, 140);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn);
    viewport()->setAttribute(Qt::WA_OpaquePaintEvent);

    const auto repaint = [this] { viewport()->update(); };
    connect(&m_glow, &ChangeGlow::changed, this, repaint);
    connect(&document, &Document::contentChanged, this, repaint);
    connect(&document, &Document::analysisChanged, this, repaint);
    connect(&transport, &Transport::loopChanged, this, repaint);
    connect(&document.takes(), &Takes::tripsChanged, this, repaint);
    connect(&document, &Document::settingsChanged, this, repaint);
    connect(&transport, &Transport::guidanceChanged, this, &ScoreView::followPlayer);
    settings.staffHeight.observe(this, [this](double height) {
        m_staffHeight = height;
        askForWidth();
    });
    settings.shown.observe(this, [this](ShownViews shown) { m_feed.setKeepsSpare(shown != ShownViews::Roll); });
    settings.referenceBeside.observe(this, [this](bool on) {
        m_comparing = on;
        viewport()->update();
    });
    m_turn.setDuration(450);
    m_turn.setEasingCurve(QEasingCurve::InOutQuad);
    connect(&m_turn, &QVariantAnimation::valueChanged, this, [this](const QVariant& top) {
        if (m_turn.state() == QAbstractAnimation::Running)
            verticalScrollBar()->setValue(top.toInt());
    });
    connect(&document, &Document::notesChanged, this, [this] { m_proposed.clear(); });
    connect(&document, &Document::wasReset, this, [this] { m_topTime = 0; });
    connect(&document.selection(), &Selection::changed, this, &ScoreView::followSelection);
    connect(&transport, &Transport::cursorMoved, this, [this] {
        if (const auto cursor = m_transport.cursor(); m_transport.mode() == Transport::Mode::Following)
            followPlayer();
        else if (cursor && !scoreLayout().systems().empty())
            showSystem(scoreLayout().placeOf(*cursor).system, m_transport.mode() != Transport::Mode::Editing);
        viewport()->update();
    });
    connect(&m_feed, &ScoreFeed::failed, this, &ScoreView::failed);
    connect(&m_feed, &ScoreFeed::changed, this, [this](bool replaced) {
        if (replaced)
            m_pictures.clear();
        m_turn.stop();
        makeRoomForTwoSystems();
        fitScrollBar();
        followPlayer();
        emit layoutChanged();
    });
}

double ScoreView::scale() const
{
    return viewport()->width() / scoreLayout().width();
}

QTransform ScoreView::transform() const
{
    return {scale(), 0, 0, scale(), 0, double(-verticalScrollBar()->value())};
}

double ScoreView::timeInView() const
{
    return scoreLayout().systems().empty()
               ? 0
               : scoreLayout().timeAt(transform().inverted().map(QPointF(0, m_staffHeight)));
}

void ScoreView::zoom(double factor)
{
    m_settings.staffHeight.set(m_staffHeight * factor);
}

void ScoreView::zoomToRead()
{
    m_settings.staffHeight.set(UserSettings::readingStaff);
}

void ScoreView::setLarge(bool large)
{
    constexpr double usualStaves = 12.5;
    m_large = large;
    m_stavesInView = usualStaves;
    askForWidth();
}

double ScoreView::staffHeight() const
{
    constexpr double smallest = 22;
    return m_large ? std::clamp(viewport()->height() / m_stavesInView, smallest, m_settings.staffHeight.most())
                   : m_staffHeight;
}

/// The staves only ever get smaller, so the new lines that this brings settle.
void ScoreView::makeRoomForTwoSystems()
{
    const ScoreLayout& layout = scoreLayout();
    double tallest = 0;
    for (std::size_t system = 1; m_large && system < layout.systems().size(); ++system)
        tallest = std::max(tallest, (layout.frameOf(system - 1) | layout.frameOf(system)).height() / (4 * staffSpace));
    if (constexpr double slack = 1.02; tallest * slack > m_stavesInView) {
        m_stavesInView = tallest * slack * slack;
        askForWidth();
    }
}

void ScoreView::askForWidth()
{
    const QSizeF spaces = QSizeF(viewport()->size()) / staffHeight() * 4;
    m_feed.setSize({isVisible() ? std::max(std::round(spaces.width()) * staffSpace, narrowestScore) : 0,
                    spaces.height() * staffSpace});
}

void ScoreView::fitScrollBar()
{
    const ScoreLayout& layout = scoreLayout();
    const double time = m_topTime;
    QScrollBar* bar = verticalScrollBar();
    bar->setRange(0, std::max(0, qRound(layout.height() * scale()) - viewport()->height()));
    bar->setPageStep(viewport()->height());
    bar->setSingleStep(qRound(m_staffHeight));
    if (!layout.systems().empty() && timeInView() != time)
        bar->setValue(qRound(layout.frameOf(layout.placeOf(time).system).top() * scale()));
    m_topTime = time;
    viewport()->update();
}

void ScoreView::scrollContentsBy(int /*dx*/, int /*dy*/)
{
    m_topTime = timeInView();
    viewport()->update();
}

/// With room for two systems, the next comes into view before it is needed.
void ScoreView::showSystem(std::size_t system, bool withNext)
{
    const QRectF own = transform().mapRect(scoreLayout().frameOf(system));
    const QRectF next =
        transform().mapRect(scoreLayout().frameOf(std::min(system + 1, scoreLayout().systems().size() - 1)));
    const bool nextIsCut = withNext && next.bottom() > viewport()->height() + 1;
    if (own.top() < -1 || nextIsCut || own.bottom() > viewport()->height() + 1) {
        const bool toTop = withNext || own.top() < 0 || own.height() > viewport()->height();
        verticalScrollBar()->setValue(verticalScrollBar()->value() +
                                      qRound(toTop ? own.top() : own.bottom() - viewport()->height()));
    }
}

/// The system that is being played stays in view, and glides up so that the eye can stay with it. Where there is room
/// for just one, it is left only once its last chord has been struck.
void ScoreView::followPlayer()
{
    viewport()->update();
    const ScoreLayout& layout = scoreLayout();
    const std::vector<std::size_t>& awaited = m_transport.guidance().awaited;
    const auto head = awaited.empty() ? std::nullopt : layout.headOf(awaited.front());
    if (!head)
        return;
    const auto frameOf = [&](std::size_t system) {
        return QTransform::fromScale(scale(), scale())
            .mapRect(layout.frameOf(std::min(system, layout.systems().size() - 1)));
    };
    const std::size_t played = m_transport.cursor() ? layout.placeOf(*m_transport.cursor()).system : head->first;
    const QRectF wanted = frameOf(played) | frameOf(head->first == played ? played + 1 : head->first);
    const bool fits = wanted.height() <= viewport()->height();
    const QRectF needed = fits ? wanted : frameOf(head->first);
    const int top =
        m_turn.state() == QAbstractAnimation::Running ? m_turn.endValue().toInt() : verticalScrollBar()->value();
    const int goal = std::min(qRound(needed.top()), verticalScrollBar()->maximum());
    if (top == goal || (fits && needed.top() >= top - 1 && needed.bottom() <= top + viewport()->height() + 1))
        return;
    m_turn.stop();
    m_turn.setStartValue(verticalScrollBar()->value());
    m_turn.setEndValue(goal);
    m_turn.start();
}

void ScoreView::reveal(double time)
{
    m_topTime = scoreLayout().systems().empty() ? time : m_topTime;
    if (!scoreLayout().systems().empty())
        showSystem(scoreLayout().placeOf(time).system, false);
}

void ScoreView::followSelection()
{
    if (m_transport.mode() == Transport::Mode::Following) // The guide moves the view.
        return viewport()->update();
    const auto current = m_document.selection().current();
    if (const auto head = current ? scoreLayout().headOf(*current) : std::nullopt) {
        const auto headInView = [&] {
            return transform().mapRect(head->second.translated(scoreLayout().shiftOf(head->first))).toRect();
        };
        // What has just been clicked stays under the pointer.
        if (QGuiApplication::mouseButtons() == Qt::NoButton || !underMouse())
            showSystem(head->first, false);
        if (const int below = headInView().bottom() + 2 * qRound(m_staffHeight) - viewport()->height();
            below > 0 && !viewport()->rect().contains(headInView()))
            verticalScrollBar()->setValue(verticalScrollBar()->value() + below);
    } else if (current) {
        m_topTime = m_document.notes()[*current].onset;
    }
    viewport()->update();
}

void ScoreView::setProposed(std::map<std::size_t, Finger> fingers)
{
    m_proposed = std::move(fingers);
    viewport()->update();
}

const QImage& ScoreView::pictureOf(std::size_t system)
{
    const double ratio = viewport()->devicePixelRatioF();
    const QRectF frame = scoreLayout().frameOf(system);
    const QSize size = (frame.size() * scale() * ratio).toSize();
    if (const QImage* known = m_pictures.object(system); known != nullptr && known->size() == size)
        return *known;
    auto* picture = new QImage(size, QImage::Format_ARGB32_Premultiplied);
    picture->fill(Qt::transparent);
    {
        QPainter painter(picture);
        painter.scale(scale() * ratio, scale() * ratio);
        painter.translate(scoreLayout().shiftOf(system) - frame.topLeft());
        const Theme theme = Theme::of(palette());
        const std::vector<Note>& notes = m_document.notes();
        scoreLayout().systems()[system].paint(painter, [&](std::optional<std::size_t> note) {
            return note && *note < notes.size() && notes[*note].isLeftOut() ? theme.leftOut : theme.ink;
        });
    }
    picture->setDevicePixelRatio(ratio);
    m_pictures.insert(system, picture);
    return *picture;
}

void ScoreView::paintEvent(QPaintEvent* /*event*/)
{
    const Theme theme = Theme::of(palette());
    const ScoreLayout& layout = scoreLayout();
    QPainter painter(viewport());
    painter.fillRect(viewport()->rect(), theme.background);
    if (layout.systems().empty()) {
        painter.setPen(theme.faintInk);
        painter.drawText(viewport()->rect(), Qt::AlignCenter, isEngraving() ? tr("Engraving…") : QString());
        return;
    }
    const QRectF seen = transform().inverted().mapRect(QRectF(viewport()->rect()));
    const IndexRange systems = layout.systemsBetween(seen.top(), seen.bottom());
    m_pictures.setMaxCost(qsizetype(systems.size()) + 4);
    const ScoreOverlay overlay{m_document, m_transport, layout, theme, m_glow, m_proposed, m_comparing};
    for (std::size_t system = systems.first; system < systems.last; ++system) {
        const double top = std::round(transform().map(layout.frameOf(system).topLeft()).y());
        const QTransform own = QTransform::fromTranslate(0, layout.shiftOf(system).y() - layout.frameOf(system).top()) *
                               QTransform(scale(), 0, 0, scale(), 0, top);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setTransform(own);
        overlay.paintBehind(painter, system);
        painter.resetTransform();
        painter.drawImage(QPointF(0, top), pictureOf(system));
        painter.setTransform(own);
        overlay.paintInFront(painter, system);
    }
    emit painted();
}

void ScoreView::resizeEvent(QResizeEvent* event)
{
    QAbstractScrollArea::resizeEvent(event);
    fitScrollBar();
    askForWidth();
}

void ScoreView::showEvent(QShowEvent* /*event*/)
{
    askForWidth();
}

void ScoreView::hideEvent(QHideEvent* /*event*/)
{
    m_feed.setSize({0, 0});
}

void ScoreView::wheelEvent(QWheelEvent* event)
{
    if (event->modifiers().testFlag(Qt::ControlModifier))
        zoom(std::pow(1.1, event->angleDelta().y() / 120.0));
    else
        QAbstractScrollArea::wheelEvent(event);
}

void ScoreView::changeEvent(QEvent* event)
{
    if (event->type() == QEvent::PaletteChange)
        m_pictures.clear();
    QAbstractScrollArea::changeEvent(event);
}

} // namespace pollex
