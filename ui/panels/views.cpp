#include "ui/panels/views.h"

#include "ui/document/document.h"
#include "ui/document/transport.h"
#include "ui/panels/overview.h"
#include "ui/panels/widgets.h"
#include "ui/roll/roll_view.h"
#include "ui/score/engraving.h"
#include "ui/score/score_view.h"

#include <QApplication>
#include <QLabel>
#include <QVBoxLayout>

#include <cmath>

namespace pollex {

Views::Views(Document& document, Transport& transport, UserSettings& settings, QWidget* parent)
    : QWidget(parent), m_document(document), m_transport(transport), m_notice(plainLabel()),
      m_splitter(new QSplitter(Qt::Vertical)), m_score(new ScoreView(document, transport, settings)),
      m_roll(new RollView(document, transport)), m_overview(new Overview(document, transport, *m_roll))
{
    m_notice->setAccessibleName(tr("About the score"));
    m_notice->setContentsMargins(10, 3, 10, 3);
    m_splitter->addWidget(m_score);
    m_splitter->addWidget(m_roll);
    m_splitter->setChildrenCollapsible(false);
    m_splitter->setSizes({6000, 4000});
    m_splitter->restoreState(settings.splitter.get());
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(m_notice);
    column->addWidget(m_overview);
    column->addWidget(m_splitter, 1);
    setFocusProxy(m_roll);

    connect(m_splitter, &QSplitter::splitterMoved, this,
            [this, &settings] { settings.splitter.set(m_splitter->saveState()); });
    connect(&document, &Document::wasReset, this, &Views::lookForNotation);
    connect(&document, &Document::notesChanged, this, [this] {
        if (m_hasBeat == m_document.piece().tempi.empty())
            lookForNotation();
    });
    connect(&transport, &Transport::modeChanged, this, &Views::arrange);
    connect(m_overview, &Overview::placeChosen, m_score, &ScoreView::reveal);
    connect(m_score, &ScoreView::layoutChanged, this, &Views::showNotice);
    connect(m_score, &ScoreView::failed, this, [this](const QString& reason) {
        m_whyNoScore = reason;
        arrange();
    });
    connect(qApp, &QApplication::focusChanged, this, [this](QWidget*, QWidget* now) {
        if (now == m_score || now == m_roll)
            setFocusProxy(now);
    });
    settings.shown.observe(this, [this](ShownViews shown) {
        m_shown = shown;
        lookForNotation();
    });
}

std::array<QAbstractScrollArea*, 2> Views::both() const
{
    return {m_score, m_roll};
}

bool Views::scoreIsActive() const
{
    return focusProxy() == m_score;
}

double Views::timeInView() const
{
    return scoreIsActive() ? m_score->timeInView() : m_roll->timeInView().start;
}

void Views::setLarge(bool large)
{
    m_large = large;
    m_score->setLarge(large);
    arrange();
}

void Views::reveal(double time)
{
    m_score->reveal(time);
    m_roll->centreOn(time);
}

void Views::zoom(double factor)
{
    if (scoreIsActive())
        m_score->zoom(std::sqrt(factor));
    else
        m_roll->zoom(factor);
}

void Views::lookForNotation()
{
    constexpr std::size_t notesToHear = 200; // The engraver hears the rest, in the background.
    m_hasBeat = !m_document.piece().tempi.empty();
    m_whyNoScore = m_shown == ShownViews::Roll || m_document.notes().empty()
                       ? QString()
                       : whyNoNotation(m_document.withoutSuggestions(), notesToHear);
    arrange();
}

void Views::arrange()
{
    const bool wanted = m_shown != ShownViews::Roll && !m_transport.isRecording();
    const bool score = wanted && m_whyNoScore.isEmpty();
    const bool hadFocus = isAncestorOf(window()->focusWidget()); // Also before the window is active.
    const bool appears = score && m_score->isHidden();
    m_score->setVisible(score);
    m_roll->setVisible(!score || (m_shown == ShownViews::Both && !m_large));
    m_overview->setVisible(!m_roll->isHidden() && !m_large);
    if (appears || focusProxy()->isHidden())
        setFocusProxy(score ? static_cast<QWidget*>(m_score) : m_roll);
    if (hadFocus)
        setFocus();
    showNotice();
}

void Views::showNotice()
{
    const bool wanted = m_shown != ShownViews::Roll && !m_transport.isRecording();
    const QString faults = describe(faultsOf(m_score->scoreLayout().systems()));
    m_notice->setText(m_whyNoScore.isEmpty() ? tr("Take care: %1.").arg(faults)
                                             : tr("No score is shown: %1.").arg(m_whyNoScore));
    m_notice->setVisible(wanted && !(m_whyNoScore.isEmpty() && faults.isEmpty()));
}

} // namespace pollex
