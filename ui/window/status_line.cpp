#include "ui/window/status_line.h"

#include "ui/document/document.h"
#include "ui/document/transport.h"
#include "ui/panels/banner.h"
#include "ui/panels/widgets.h"

#include <QLabel>
#include <QMainWindow>
#include <QProgressBar>
#include <QPushButton>
#include <QStatusBar>
#include <QTime>

namespace pollex {

StatusLine::StatusLine(const Workbench& bench)
    : QObject(&bench.window), m_bench(bench), m_advice(plainLabel()), m_counts(plainLabel()),
      m_progress(new QProgressBar), m_cancel(new QPushButton(tr("&Cancel")))
{
    Document& document = bench.document;
    m_advice->setAccessibleName(tr("Hint"));
    m_advice->setWordWrap(false);
    m_advice->setIndent(6);
    m_advice->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    m_counts->setAccessibleName(tr("Counts"));
    m_counts->setWordWrap(false);
    m_progress->setAccessibleName(tr("Fingering the piece"));
    m_progress->setMaximumWidth(140);
    m_cancel->setAccessibleName(tr("Cancel fingering"));
    QStatusBar& bar = *bench.window.statusBar();
    bar.addWidget(m_advice, 1);
    for (QWidget* widget : std::array<QWidget*, 3>{m_counts, m_progress, m_cancel})
        bar.addPermanentWidget(widget);
    showProgress(false);

    m_patience.setSingleShot(true);
    m_patience.setInterval(400);
    connect(&m_patience, &QTimer::timeout, this, [this] { showProgress(true); });
    connect(&document, &Document::estimationProgressed, this,
            [this](double share) { m_progress->setValue(qRound(100 * share)); });
    connect(&document, &Document::estimatingChanged, this, [this](bool estimating) {
        showProgress(false);
        estimating ? m_patience.start() : m_patience.stop();
        showCounts();
    });
    connect(m_cancel, &QPushButton::clicked, this, [this, &document] {
        document.cancelEstimating();
        m_bench.banner.offer(
            tr("The fingering was cancelled."), tr("Finger the Piece"), [&] { document.resumeEstimating(); }, document,
            &Document::estimatingChanged);
    });

    const auto advise = [this] {
        m_advice->setText(m_bench.window.statusBar()->currentMessage().isEmpty() ? advice() : QString());
    };
    connect(&bar, &QStatusBar::messageChanged, this, advise);
    connect(&document, &Document::notesChanged, this, advise);
    connect(&document.selection(), &Selection::changed, this, advise);
    connect(&bench.transport, &Transport::guidanceChanged, this, [this, advise] {
        if (m_bench.transport.guidance().unsure)
            m_bench.window.statusBar()->clearMessage();
        advise();
    });
    connect(&bench.transport, &Transport::modeChanged, this, advise);
    connect(&bench.transport, &Transport::handsChanged, this, advise);
    connect(&bench.transport, &Transport::modeChanged, this, &StatusLine::showCounts);
    connect(&bench.transport, &Transport::cursorMoved, this, [this] {
        if (m_bench.transport.isRecording())
            showCounts();
    });
}

QString StatusLine::advice() const
{
    const auto [right, left] = m_bench.transport.hands();
    switch (m_bench.transport.mode()) {
    case Transport::Mode::Recording:
        return tr("Ctrl+R ends the take.");
    case Transport::Mode::Playing:
        return tr("Space stops.");
    case Transport::Mode::Following:
        if (m_bench.transport.guidance().unsure)
            return tr("Not sure where you are. Play on, or start again at a bar.");
        return tr("Play the marked notes of %1, or start anywhere. B starts over.")
            .arg(right == left ? tr("both hands")
                 : right       ? tr("the right hand")
                               : tr("the left hand"));
    case Transport::Mode::Editing:
        break;
    }
    switch (m_bench.document.selection().notes().size()) {
    case 0:
        return m_bench.document.notes().empty()
                   ? QString()
                   : tr("Click a note, and type 1 to 5 to change its finger. Ctrl+P prints.");
    case 1:
        return tr("Type 1 to 5 to change its finger.   V: other fingerings   X: other hand   C: comment");
    default:
        return tr("A: keep these fingers   V: other fingerings   L: loop   C: comment   Ctrl+P: print these bars");
    }
}

void StatusLine::showProgress(bool shown)
{
    m_progress->setVisible(shown);
    m_cancel->setVisible(shown);
}

void StatusLine::showCounts()
{
    const Document& document = m_bench.document;
    if (const Take* take = m_bench.transport.take()) {
        const std::size_t notes = take->piece().notes.size();
        const QString length = QTime(0, 0).addSecs(static_cast<int>(take->now())).toString("H:mm:ss");
        m_counts->setText(notes == 0 ? tr("The take starts at the first key.  ")
                                     : tr("Recording %1   Notes: %L2  ").arg(length).arg(notes));
        return;
    }
    if (document.isEstimating())
        return m_counts->setText(tr("Fingering…"));
    std::size_t doubtful = 0;
    for (std::size_t note = 0; note < document.notes().size(); ++note)
        doubtful += document.isDoubtful(note) ? 1 : 0;
    m_counts->setText(tr("Notes: %L1   Pinned: %L2   Doubtful: %L3   Unplayable: %L4  ")
                          .arg(document.notes().size())
                          .arg(countMarked(document.content().pins))
                          .arg(doubtful)
                          .arg(document.analysis().findings.size()));
}

} // namespace pollex
