#include "ui/panels/inspector.h"

#include "core/teaching/reasons.h"
#include "ui/document/editor.h"
#include "ui/document/navigation.h"
#include "ui/document/qt_text.h"
#include "ui/panels/finger_bar.h"
#include "ui/panels/ways_list.h"
#include "ui/panels/widgets.h"
#include "ui/view/note_description.h"

#include <QBoxLayout>
#include <QKeyEvent>
#include <QLabel>
#include <QPushButton>

namespace pollex {
namespace {

/// The selection or, around a single note, a few chords to either side.
IndexRange passageOf(const Document& document)
{
    constexpr std::size_t longest = 120;
    const std::vector<std::size_t>& selected = document.selection().notes();
    if (selected.size() == 1)
        return navigation::passageAround(document.notes(), selected.front());
    const std::size_t current = document.selection().current().value_or(selected.front());
    const std::size_t first = std::max(selected.front(), current + 1 - std::min(current + 1, longest));
    return {first, std::min(selected.back() + 1, first + longest)};
}

} // namespace

Inspector::Inspector(Document& document, QWidget* parent)
    : QWidget(parent), m_document(document), m_heading(plainLabel()), m_reason(plainLabel()),
      m_references(plainLabel()), m_list(new WaysList), m_accept(new QPushButton(tr("Accept")))
{
    auto* bars = new QVBoxLayout;
    bars->setSpacing(2);
    for (const Finger finger : allFingers) {
        auto* bar = m_bars[indexOf(finger)] = new FingerBar(finger);
        bars->addWidget(bar);
        connect(bar, &FingerBar::clicked, this,
                [this, finger] { Editor(m_document).pin({m_document.selection().current().value()}, finger); });
    }
    m_reason->setAccessibleName(tr("Reason"));
    m_reason->setMinimumHeight(4 * fontMetrics().lineSpacing()); // The bars stay under the pointer from note to note.
    m_reason->setAlignment(Qt::AlignTop);
    m_list->setAccessibleName(tr("Alternative fingerings"));
    m_list->setMinimumHeight(4 * fontMetrics().height());
    m_list->installEventFilter(this);
    m_accept->setFocusPolicy(Qt::NoFocus); // The list would lose its row. Enter accepts there.
    auto* caption = new QHBoxLayout;
    caption->addWidget(plainLabel(tr("Ways to finger this passage:")), 1);
    caption->addWidget(m_accept);
    auto* column = new QVBoxLayout(this);
    column->addWidget(m_heading);
    column->addLayout(bars);
    column->addWidget(m_reason);
    column->addWidget(m_references);
    column->addLayout(caption);
    column->addWidget(m_list, 1);

    m_pause.setSingleShot(true);
    m_pause.setInterval(120);
    connect(&m_pause, &QTimer::timeout, this, &Inspector::searchAlternatives);
    connect(m_list, &QListWidget::currentRowChanged, this, &Inspector::propose);
    connect(m_list, &QListWidget::itemDoubleClicked, this, &Inspector::accept);
    connect(m_accept, &QPushButton::clicked, this, &Inspector::accept);
    connect(&document, &Document::analysisChanged, this, &Inspector::showNote);
    connect(&document, &Document::analysisChanged, &m_pause, qOverload<>(&QTimer::start));
    connect(&document, &Document::contentChanged, this, &Inspector::outdateAlternatives);
    connect(&document, &Document::namesChanged, this, [this] { showAlternatives(m_alternatives); });
    connect(&document, &Document::settingsChanged, this, &Inspector::outdateAlternatives);
    connect(&document.selection(), &Selection::changed, this, &Inspector::outdateAlternatives);
    outdateAlternatives();
}

void Inspector::showNote()
{
    const auto note = m_document.selection().current();
    const auto& probabilities = m_document.analysis().probabilities;
    m_heading->setText(note ? noteHeading(m_document, *note) : tr("Click a note, or press an arrow key."));
    for (const Finger finger : allFingers) {
        const bool known = note && !probabilities.empty() && !m_document.notes()[*note].isLeftOut();
        const Touch touch = known ? m_document.working()[*note] : Touch();
        m_bars[indexOf(finger)]->setEnabled(known);
        m_bars[indexOf(finger)]->setProbability(known ? probabilities[*note][indexOf(finger)] : 0,
                                                touch && touch.finger() == finger);
    }
    QStringList lines;
    for (const Reference& reference : m_document.content().references)
        if (note && reference.fingering[*note])
            lines << touchText(reference.fingering[*note], m_document.notes()[*note].hand) + "  " +
                         fontMetrics().elidedText(toQt(reference.name), Qt::ElideMiddle, width() - 60);
    m_references->setText(lines.join('\n'));
    m_references->setHidden(lines.isEmpty());
}

void Inspector::outdateAlternatives()
{
    showNote();
    m_search.cancel();
    const auto note = m_document.selection().current();
    m_reason->setText(note && m_document.notes()[*note].isLeftOut()
                          ? tr("It is left out of this version. Shift+Del puts it back.")
                          : QString());
    showAlternatives({});
    m_pause.start();
}

void Inspector::showEvent(QShowEvent* /*event*/)
{
    m_pause.start();
}

void Inspector::searchAlternatives()
{
    constexpr std::size_t mostWays = 5;
    const auto current = m_document.selection().current();
    const Analysis& analysis = m_document.analysis();
    if (!current || !isVisible() || !analysis.suggester || !m_document.working()[*current])
        return;
    const bool inDoubt = m_document.selection().notes().size() == 1 && m_document.isDoubtful(*current);
    m_search.start([this, note = *current, inDoubt, passage = passageOf(m_document), suggester = analysis.suggester,
                    probabilities = analysis.probabilities[*current], piece = m_document.content().piece,
                    pins = m_document.content().pins, working = m_document.working(), size = m_document.handSize(),
                    naming = m_document.names().naming](std::stop_token stop, const LatestJob::Deliver& deliver) {
        const Hand hand = piece->notes[note].hand;
        Weighing weighing(*suggester, pins, working, hand, passage, stop);
        const Reasons reasons(*piece, working, hand, size);
        const auto next = weighing.nextBest(note, probabilities);
        deliver([this, text = sentenceText(reasons.of(note) + (next ? ' ' + reasons.against(*next) : ""), naming),
                 ways = weighing.ways(mostWays, inDoubt ? std::optional(note) : std::nullopt)] {
            m_reason->setText(text);
            if (!std::ranges::equal(ways, m_alternatives, {}, &Alternative::fingers, &Alternative::fingers))
                showAlternatives(ways);
        });
    });
}

void Inspector::showAlternatives(std::vector<Alternative> alternatives)
{
    m_list->setCurrentRow(-1);
    m_accept->setEnabled(false);
    m_alternatives = std::move(alternatives);
    m_list->showWays(m_alternatives, m_document.notes(), m_document.selection().current(), m_document.names().naming);
    if (m_list->hasFocus())
        m_list->setCurrentRow(0);
}

void Inspector::focusAlternatives()
{
    m_list->setFocus();
    m_list->setCurrentRow(0);
}

void Inspector::propose(int row)
{
    std::map<std::size_t, Finger> fingers;
    for (std::size_t place = 0; row >= 0 && place < m_alternatives[std::size_t(row)].notes.size(); ++place)
        fingers[m_alternatives[std::size_t(row)].notes[place]] = m_alternatives[std::size_t(row)].fingers[place];
    m_accept->setEnabled(row >= 0);
    emit proposed(fingers);
}

void Inspector::accept()
{
    if (m_list->currentRow() < 0)
        return;
    const Alternative chosen = m_alternatives[std::size_t(m_list->currentRow())];
    emit finished();
    Editor(m_document).accept(chosen);
}

bool Inspector::eventFilter(QObject* /*watched*/, QEvent* event)
{
    const int key = event->type() == QEvent::KeyPress ? static_cast<QKeyEvent*>(event)->key() : 0;
    if (key == Qt::Key_Return || key == Qt::Key_Enter)
        accept();
    else if (key == Qt::Key_Escape)
        emit finished();
    else if (event->type() == QEvent::FocusOut)
        m_list->setCurrentRow(-1);
    return key == Qt::Key_Return || key == Qt::Key_Enter || key == Qt::Key_Escape;
}

} // namespace pollex
