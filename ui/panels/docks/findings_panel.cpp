#include "ui/panels/docks/findings_panel.h"

#include "core/teaching/advice.h"
#include "ui/document/document.h"
#include "ui/document/editor.h"
#include "ui/document/qt_text.h"
#include "ui/panels/widgets.h"
#include "ui/view/note_description.h"

#include <QLabel>
#include <QListView>
#include <QPainter>
#include <QPushButton>
#include <QVBoxLayout>

namespace pollex {
namespace {

/// The stretches are listed after what is unplayable.
std::vector<std::size_t> notesInRow(const Analysis& analysis, std::size_t row)
{
    if (row < analysis.findings.size())
        return {analysis.findings[row].note, analysis.findings[row].earlier};
    const Stretch& stretch = analysis.stretches[row - analysis.findings.size()];
    return {stretch.note, stretch.other};
}

class FindingsModel final : public QAbstractListModel {
public:
    FindingsModel(Document& document, QObject* parent) : QAbstractListModel(parent), m_document(document)
    {
        const auto refresh = [this] {
            beginResetModel();
            endResetModel();
        };
        connect(&document, &Document::analysisChanged, this, refresh);
        connect(&document, &Document::notesChanged, this, refresh);
    }

    [[nodiscard]] int rowCount(const QModelIndex& parent) const override
    {
        const Analysis& analysis = m_document.analysis();
        return parent.isValid() ? 0 : static_cast<int>(analysis.findings.size() + analysis.stretches.size());
    }

    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override
    {
        if (role != Qt::DisplayRole || index.row() >= rowCount({}))
            return {};
        const Analysis& analysis = m_document.analysis();
        const auto row = static_cast<std::size_t>(index.row());
        return placeText(m_document.piece(), m_document.notes()[notesInRow(analysis, row).front()].beat()) + ": " +
               (row < analysis.findings.size()
                    ? describeFinding(m_document, analysis.findings[row])
                    : sentenceText(explain(analysis.stretches[row - analysis.findings.size()], m_document.notes(),
                                           m_document.working()),
                                   m_document.names().naming));
    }

private:
    Document& m_document;
};

class FindingsList final : public QListView {
public:
    explicit FindingsList(Document& document)
    {
        setAccessibleName(FindingsPanel::tr("Unplayable places"));
        setModel(new FindingsModel(document, this));
        setWordWrap(true);
        setAlternatingRowColors(true);
        setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        setResizeMode(Adjust);
        setLayoutMode(Batched);
        setBatchSize(30);
    }

protected:
    void paintEvent(QPaintEvent* event) override
    {
        QListView::paintEvent(event);
        if (model()->rowCount() == 0) {
            QPainter painter(viewport());
            painter.setPen(palette().color(QPalette::PlaceholderText));
            painter.drawText(viewport()->rect(), Qt::AlignCenter, FindingsPanel::tr("Nothing unplayable"));
        }
    }
};

/// A button for the notes that `remedy` names for the finding on the current note. It hides where there are none.
QPushButton* remedyButton(Document& document, const QString& name, const QString& text,
                          std::vector<std::size_t> (*remedy)(const Finding&, std::span<const Note>, HandSize),
                          void (Editor::*edit)(const std::vector<std::size_t>&) const)
{
    auto* button = new QPushButton;
    button->setAccessibleName(name);
    const auto notes = [=, &document] {
        const std::size_t note = document.selection().current().value_or(document.notes().size());
        const auto here = std::ranges::equal_range(document.analysis().findings, note, {}, &Finding::note);
        return here.empty() ? std::vector<std::size_t>() : remedy(here.front(), document.notes(), document.handSize());
    };
    const auto refresh = [=, &document] {
        QStringList names;
        for (const std::size_t note : notes())
            names << pitchText(document.notes()[note].pitch, document.names().naming);
        button->setText(text.arg(names.join(' ')));
        button->setHidden(names.isEmpty());
    };
    QObject::connect(button, &QPushButton::clicked, button, [=, &document] { (Editor(document).*edit)(notes()); });
    QObject::connect(&document, &Document::analysisChanged, button, refresh);
    QObject::connect(&document, &Document::notesChanged, button, refresh);
    QObject::connect(&document.selection(), &Selection::changed, button, refresh);
    button->hide();
    return button;
}

} // namespace

FindingsPanel::FindingsPanel(Document& document, QWidget* parent) : QWidget(parent)
{
    auto* list = new FindingsList(document);
    QLabel* pedal = plainLabel();
    pedal->setEnabled(false);
    auto* column = new QVBoxLayout(this);
    column->addWidget(list, 1);
    column->addWidget(remedyButton(document, tr("Give these notes to the other hand"), tr("Give %1 to the Other Hand"),
                                   notesForOtherHand, &Editor::giveToOtherHand));
    column->addWidget(
        remedyButton(document, tr("Leave these notes out"), tr("Leave Out %1"), notesToLeaveOut, &Editor::leaveOut));
    column->addWidget(pedal);

    const auto goThere = [&document](const QModelIndex& index) {
        const std::vector<std::size_t> notes = notesInRow(document.analysis(), static_cast<std::size_t>(index.row()));
        document.selection().select(notes, notes.front());
    };
    const auto refresh = [=, &document] {
        const auto pedalled = static_cast<int>(document.analysis().pedalled.size());
        pedal->setText(tr("Notes left to the pedal, with a pale bar: %L1").arg(pedalled));
        pedal->setHidden(pedalled == 0);
    };
    connect(list, &QListView::clicked, this, goThere);
    connect(list, &QListView::activated, this, goThere);
    connect(&document, &Document::analysisChanged, this, refresh);
    connect(&document, &Document::notesChanged, this, refresh);
    refresh();
}

} // namespace pollex
