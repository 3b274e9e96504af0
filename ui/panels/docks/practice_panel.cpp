#include "ui/panels/docks/practice_panel.h"

#include "core/live/beat.h"
#include "ui/document/document.h"
#include "ui/document/navigation.h"
#include "ui/document/qt_text.h"
#include "ui/panels/docks/progress_chart.h"
#include "ui/panels/widgets.h"

#include <QBoxLayout>
#include <QLabel>
#include <QListWidget>
#include <QPrintDialog>
#include <QPrinter>
#include <QPushButton>
#include <QTime>

namespace pollex {

PracticePanel::PracticePanel(Document& document, QWidget* parent)
    : QWidget(parent), m_document(document), m_summary(plainLabel()), m_trips(new QListWidget),
      m_chart(new ProgressChart(document)), m_takes(new QListWidget)
{
    m_summary->setAccessibleName(tr("Trips"));
    m_trips->setAccessibleName(tr("Where it trips"));
    m_trips->setWordWrap(true);
    m_trips->setAlternatingRowColors(true);
    m_takes->setAccessibleName(tr("Takes"));
    m_takes->setWordWrap(true);
    for (QListWidget* list : {m_trips, m_takes}) {
        list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        list->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Ignored);
        list->setMinimumHeight(3 * fontMetrics().height());
    }

    // With a list, the button needs one of its rows.
    const auto button = [this](const QString& text, QListWidget* list, const std::function<void()>& action) {
        auto* made = new QPushButton(text);
        made->setAccessibleName(text);
        made->setMinimumWidth(fontMetrics().horizontalAdvance(text) + fontMetrics().height());
        made->setEnabled(list == nullptr);
        if (list != nullptr)
            connect(list, &QListWidget::currentRowChanged, made, [made](int row) { made->setEnabled(row >= 0); });
        connect(made, &QPushButton::clicked, this, action);
        return made;
    };
    const auto take = [this] { return m_document.takes().shown().at(static_cast<std::size_t>(m_takes->currentRow())); };
    auto* buttons = new QHBoxLayout;
    buttons->addWidget(button(tr("Hear"), m_takes, [this, take] { emit hearRequested(take()); }));
    buttons->addWidget(button(tr("Export…"), m_takes, [this, take] { emit exportRequested(take()); }));
    buttons->addWidget(button(tr("Delete"), m_takes, [this, take] { m_document.deleteTake(take()); }));
    buttons->addWidget(button(tr("Add…"), nullptr, [this] { emit addRequested(); }));
    auto* column = new QVBoxLayout(this);
    column->addWidget(m_summary);
    column->addWidget(m_trips, 3);
    column->addWidget(button(tr("Loop It, and Try Other Fingerings"), m_trips, [this] { selectPassage(); }));
    column->addWidget(m_takes, 2);
    column->addLayout(buttons);
    column->addWidget(m_chart);
    column->addWidget(button(tr("Print the Progress…"), m_takes, [this] { printProgress(); }));

    const auto goThere = [this](const QListWidgetItem* item) {
        m_document.selection().select({item->data(Qt::UserRole).value<std::size_t>()});
    };
    connect(m_trips, &QListWidget::itemClicked, this, goThere);
    connect(m_trips, &QListWidget::itemActivated, this, goThere);
    connect(&document.takes(), &Takes::changed, this, &PracticePanel::showTakes);
    connect(&document.takes(), &Takes::aligned, this, &PracticePanel::showSummary);
    connect(&document.takes(), &Takes::tripsChanged, this, &PracticePanel::showTrips);
    connect(&document, &Document::namesChanged, this, &PracticePanel::showTrips);
    showTrips();
}

void PracticePanel::showTakes()
{
    const Takes& takes = m_document.takes();
    const Piece& piece = m_document.piece();
    const std::vector<PracticeTake> shown = takes.shown();
    const int chosen = m_takes->count() == std::ssize(shown) ? m_takes->currentRow() : int(shown.size()) - 1;
    m_takes->setCurrentRow(-1);
    m_takes->clear();
    for (std::size_t n = 0; n < shown.size(); ++n) {
        QString text =
            tr("%1 (%2)").arg(toQt(shown[n]->title), QTime(0, 0).addSecs(qRound(shown[n]->end())).toString("m:ss"));
        if (const auto result =
                takes.knowsTrips() ? resultOf(takes.attempts()[n], {0, piece.notes.size()}) : std::nullopt)
            text += tr("\n%1 at %2: %3 right, %4 wrong, %5 missed")
                        .arg(spanText(piece, result->firstNote, result->lastNote))
                        .arg(qRound(result->speed * Beat::of(piece, piece.notes[result->firstNote].onset).perMinute))
                        .arg(result->right)
                        .arg(result->wrong)
                        .arg(result->missed);
        m_takes->addItem(text);
    }
    m_takes->setCurrentRow(chosen);
    m_chart->setVisible(!shown.empty());
    showSummary();
}

void PracticePanel::printProgress()
{
    QPrinter printer(QPrinter::HighResolution);
    printer.setPageMargins({20, 20, 20, 20}, QPageLayout::Millimeter);
    if (QPrintDialog(&printer, window()).exec() == QDialog::Accepted)
        m_chart->print(printer);
}

/// What recurs comes first.
void PracticePanel::showTrips()
{
    std::vector<Trip> trips = findingsAmong(m_document.takes().trips());
    std::ranges::stable_partition(trips, &Trip::recurring);
    m_trips->setCurrentRow(-1);
    m_trips->clear();
    for (const Trip& trip : trips) {
        const Note& note = m_document.notes()[trip.note];
        auto* item =
            new QListWidgetItem(tr("%1, %2: %3")
                                    .arg(placeText(m_document.piece(), note.beat()),
                                         pitchText(note.pitch, m_document.names().naming), toQt(explain(trip))),
                                m_trips);
        item->setData(Qt::UserRole, QVariant::fromValue(trip.note));
        if (!trip.recurring)
            item->setForeground(palette().color(QPalette::PlaceholderText));
    }
    showTakes();
}

void PracticePanel::showSummary()
{
    const Takes& takes = m_document.takes();
    const std::vector<Trip> findings = findingsAmong(takes.trips());
    const auto recurring = std::ranges::count_if(findings, &Trip::recurring);
    const std::size_t shown = takes.shown().size();
    if (shown == 0)
        m_summary->setText(
            tr("Practise with Follow Me or Wait for Me, or add a pupil's MIDI file, to see where it trips."));
    else if (!takes.knowsTrips())
        m_summary->setText(tr("Reading the takes: %1 of %2…").arg(shown - takes.countUnaligned()).arg(shown));
    else
        m_summary->setText(tr("Places that trip again and again: %1. Other slips in the latest take: %2.")
                               .arg(recurring)
                               .arg(std::ssize(findings) - recurring));
}

void PracticePanel::selectPassage()
{
    const std::vector<Note>& notes = m_document.notes();
    const auto note = m_trips->currentItem()->data(Qt::UserRole).value<std::size_t>();
    const auto [first, last] = navigation::passageAround(notes, note);
    m_document.selection().select(navigation::range(notes, first, last - 1), note);
    emit trialRequested();
}

} // namespace pollex
