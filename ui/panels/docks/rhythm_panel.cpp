#include "ui/panels/docks/rhythm_panel.h"

#include "ui/document/editor.h"
#include "ui/document/qt_text.h"
#include "ui/panels/widgets.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QPushButton>
#include <QSpinBox>
#include <QToolButton>

#include <cmath>

namespace pollex {
namespace {

constexpr std::array<TimeSignature, 12> offeredMetres{
    {{2, 4}, {3, 4}, {4, 4}, {5, 4}, {6, 4}, {2, 2}, {3, 2}, {3, 8}, {6, 8}, {7, 8}, {9, 8}, {12, 8}}};

} // namespace

RhythmPanel::RhythmPanel(Document& document, QWidget* parent)
    : QWidget(parent), m_document(document),
      m_summary(
          plainLabel(tr("These notes have no bars of their own. Free playing gives a score that needs correcting."))),
      m_writeDown(new QPushButton(tr("Write It Down"))), m_controls(new QWidget), m_tempo(new QSpinBox),
      m_metre(panelBox(tr("Metre"))), m_pickup(panelBox(tr("Pickup"))), m_shortest(panelBox(tr("Shortest note"))),
      m_startBar(new QPushButton(tr("A Bar Starts Here")))
{
    for (const auto& [name, value] :
         {std::pair(tr("Quarter"), 4), {tr("Eighth"), 8}, {tr("Sixteenth"), 16}, {tr("Thirty-second"), 32}})
        m_shortest->addItem(name, value);
    m_startBar->setToolTip(tr("Count the bars afresh from the selected note"));
    m_summary->setAccessibleName(tr("About the rhythm"));
    for (QPushButton* button : {m_writeDown, m_startBar}) {
        button->setAccessibleName(button->text());
        button->setFocusPolicy(Qt::TabFocus);
    }

    auto* form = new QFormLayout(m_controls);
    form->setContentsMargins({});
    form->setVerticalSpacing(4);
    form->addRow(tr("Tempo"), makeTempoRow());
    for (QComboBox* box : {m_metre, m_pickup, m_shortest})
        form->addRow(box->accessibleName(), box);
    form->addRow(m_startBar);
    auto* column = new QVBoxLayout(this);
    column->addWidget(m_summary);
    column->addWidget(m_writeDown);
    column->addWidget(m_controls);
    column->addStretch();

    connect(m_writeDown, &QPushButton::clicked, this, [this] { choose(tr("Write Down"), {}); });
    connect(m_startBar, &QPushButton::clicked, this, [this] { Editor(m_document).startBar(); });
    connect(m_metre, &QComboBox::activated, this, [this] {
        const QPoint metre = m_metre->currentData().toPoint();
        choose(tr("Set Metre"), {.metre = TimeSignature{metre.x(), metre.y()}});
    });
    connect(m_pickup, &QComboBox::activated, this,
            [this] { choose(tr("Set Pickup"), {.pickup = m_pickup->currentData().toDouble()}); });
    connect(m_shortest, &QComboBox::activated, this,
            [this] { choose(tr("Set Shortest Note"), {.shortestNote = m_shortest->currentData().toInt()}); });
    connect(&document, &Document::wasReset, this, &RhythmPanel::showRhythm);
    connect(&document, &Document::notesChanged, this, &RhythmPanel::showRhythm);
    connect(&document.selection(), &Selection::changed, this,
            [this] { m_startBar->setEnabled(m_document.selection().current().has_value()); });
    showRhythm();
}

bool RhythmPanel::applies() const
{
    return !m_document.hasSourceDocument() && !m_document.notes().empty();
}

QWidget* RhythmPanel::makeTempoRow()
{
    m_tempo->setAccessibleName(tr("Tempo"));
    m_tempo->setToolTip(tr("Quarter notes a minute. It changes the note values, and not how fast the piece sounds."));
    m_tempo->setRange(int(RhythmChoices::slowest), int(RhythmChoices::fastest));
    m_tempo->setPrefix("♩ = ");
    m_tempo->setKeyboardTracking(false);
    m_tempo->setButtonSymbols(QAbstractSpinBox::NoButtons);
    connect(m_tempo, &QSpinBox::valueChanged, this, [this](int tempo) { choose(tr("Set Tempo"), {.tempo = tempo}); });

    auto* row = new QWidget;
    auto* layout = new QHBoxLayout(row);
    layout->setContentsMargins({});
    layout->addWidget(m_tempo, 1);
    for (const auto& [text, name, factor] :
         {std::tuple(tr("Halve"), tr("Halve Tempo"), 0.5), {tr("Double"), tr("Double Tempo"), 2.0}}) {
        auto* button = new QToolButton;
        button->setText(text);
        button->setAccessibleName(name);
        connect(button, &QToolButton::clicked, this, [this, button, by = factor] {
            choose(button->accessibleName(), {.tempo = m_shown.tempo.value() * by});
        });
        layout->addWidget(button);
    }
    return row;
}

void RhythmPanel::choose(const QString& name, const RhythmChoices& choices)
{
    try {
        Editor(m_document).setRhythm(name, choices);
    } catch (const Error& error) {
        ask(window(), QMessageBox::Warning, tr("The piece cannot be written so."), toQt(error.what()));
    }
    showRhythm();
}

void RhythmPanel::showRhythm()
{
    const Piece& piece = m_document.piece();
    const bool hasBars = applies() && !piece.bars.empty() && !piece.tempi.empty();
    m_summary->setVisible(!hasBars);
    m_writeDown->setVisible(!hasBars);
    m_writeDown->setEnabled(applies());
    m_controls->setVisible(hasBars);
    m_controls->setEnabled(hasBars);
    if (!hasBars)
        return;
    m_shown = rhythmOf(piece);
    const QSignalBlocker quiet(m_tempo);
    m_tempo->setValue(int(std::lround(m_shown.tempo.value())));
    showMetres();
    showPickups();
    m_shortest->setCurrentIndex(m_shortest->findData(piece.shortestNote));
    m_startBar->setEnabled(m_document.selection().current().has_value());
}

void RhythmPanel::showMetres()
{
    const TimeSignature present = m_shown.metre.value();
    std::vector metres(offeredMetres.begin(), offeredMetres.end());
    if (std::ranges::count(metres, present) == 0)
        metres.push_back(present);
    m_metre->clear();
    for (const auto [beats, type] : metres)
        m_metre->addItem(QStringLiteral("%1/%2").arg(beats).arg(type), QPoint(beats, type));
    m_metre->setCurrentIndex(m_metre->findData(QPoint(present.beats, present.beatType)));
}

void RhythmPanel::showPickups()
{
    const auto [beats, type] = m_shown.metre.value();
    m_pickup->clear();
    for (int sixteenths = 0; sixteenths * type < 16 * beats; ++sixteenths)
        m_pickup->addItem(sixteenths == 0       ? tr("None")
                          : sixteenths == 1     ? tr("A sixteenth")
                          : sixteenths == 2     ? tr("An eighth")
                          : sixteenths == 4     ? tr("A quarter")
                          : sixteenths % 4 == 0 ? tr("%1 quarters").arg(sixteenths / 4)
                          : sixteenths % 2 == 0 ? tr("%1 eighths").arg(sixteenths / 2)
                                                : tr("%1 sixteenths").arg(sixteenths),
                          sixteenths * type / 16.0);
    m_pickup->setCurrentIndex(m_pickup->findData(m_shown.pickup.value()));
}

} // namespace pollex
