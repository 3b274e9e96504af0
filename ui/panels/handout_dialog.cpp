#include "ui/panels/handout_dialog.h"

#include "ui/document/qt_text.h"
#include "ui/export/pictures.h"
#include "ui/panels/task.h"
#include "ui/panels/widgets.h"
#include "ui/score/engraving.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QDoubleSpinBox>
#include <QFileInfo>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPrintDialog>
#include <QPrintPreviewWidget>
#include <QPushButton>

#include <cmath>

namespace pollex {
namespace {

constexpr std::size_t previewedPages = 40;

/// Shows the bars' printed numbers for their places, which count from 1.
class BarBox final : public QDoubleSpinBox {
public:
    explicit BarBox(const std::vector<Bar>& bars) : m_bars(bars) {}

    [[nodiscard]] QString textFromValue(double value) const override
    {
        return value >= 1 && value <= double(m_bars.size()) ? toQt(m_bars[std::size_t(value) - 1].number) : QString();
    }

    [[nodiscard]] double valueFromText(const QString& text) const override
    {
        return double(std::ranges::find(m_bars, text.trimmed().toStdString(), &Bar::number) - m_bars.begin() + 1);
    }

    QValidator::State validate(QString& text, int& /*position*/) const override
    {
        return valueFromText(text) <= double(m_bars.size()) ? QValidator::Acceptable : QValidator::Intermediate;
    }

private:
    const std::vector<Bar>& m_bars;
};

} // namespace

template <typename T, std::size_t Count>
QComboBox* HandoutDialog::addChoice(const QString& label, const stored::Choice<T, Count>& choice,
                                    const std::vector<std::pair<T, QString>>& entries,
                                    std::optional<std::type_identity_t<T>> usual)
{
    auto* box = new QComboBox;
    box->setAccessibleName(label);
    const T chosen = choice.in(m_document.settings()).value_or(usual.value_or(entries.front().first));
    for (const auto& [value, text] : entries) {
        box->addItem(text);
        if (value == chosen)
            box->setCurrentIndex(box->count() - 1);
    }
    m_choices.emplace_back(
        [=](ProjectSettings& settings) { choice.set(settings, entries[std::size_t(box->currentIndex())].first); });
    m_form->addRow(label, box);
    connect(box, &QComboBox::activated, this, &HandoutDialog::layOut);
    return box;
}

QLineEdit* HandoutDialog::addText(const QString& label, const stored::Text& key, const QString& usual)
{
    auto* edit = new QLineEdit(toQt(key.in(m_document.settings()).value_or(usual.toStdString())));
    edit->setAccessibleName(label);
    edit->setCursorPosition(0);
    edit->setMinimumWidth(46 * fontMetrics().averageCharWidth());
    m_choices.emplace_back([=](ProjectSettings& settings) { key.set(settings, edit->text().toStdString()); });
    m_form->addRow(label, edit);
    connect(edit, &QLineEdit::textEdited, this, &HandoutDialog::layOut);
    return edit;
}

HandoutDialog::HandoutDialog(Document& document, QWidget* parent)
    : QDialog(parent), m_document(document),
      m_pupilKey(stored::pupilKey(document.content().versions, document.content().version)), m_form(new QFormLayout),
      m_notice(plainLabel()), m_preview(new QPrintPreviewWidget(&m_paper))
{
    setWindowTitle(tr("Print or Export a Handout"));
    m_paper.setOutputFormat(QPrinter::PdfFormat);
    m_paper.setFullPage(true);
    const Piece& piece = document.piece();
    const QString noNotation = whyNoNotation(document.withoutSuggestions());
    std::vector views{std::pair(PrintedView::Score, tr("Score")), std::pair(PrintedView::Roll, tr("Piano roll"))};
    if (!noNotation.isEmpty()) {
        views.erase(views.begin());
        m_notice->setText(tr("There is no score: %1.").arg(noNotation));
    }
    m_view = addChoice(tr("View"), stored::handoutView, views);
    m_title = addText(tr("Title"), stored::handoutTitle, document.title());
    m_ofScore << addText(tr("Composer"), stored::handoutComposer, toQt(piece.composer))
              << addText(tr("Pupil"), {m_pupilKey}, {});
    const auto density = stored::viewDensity.in(document.settings());
    addChoice(tr("Fingers"), stored::handoutFingers,
              {{PrintedFingers::All, tr("All")},
               {PrintedFingers::Essential, tr("Essential only")},
               {PrintedFingers::EssentialAndPins, tr("Essential, and all that I pinned")},
               {PrintedFingers::None, tr("None")},
               {PrintedFingers::Blanks, tr("Blanks to fill in")}},
              density ? PrintedFingers::EssentialAndPins : PrintedFingers::All);
    m_density = addChoice(tr("How many"), stored::handoutDensity,
                          {{Density::Beginner, tr("Many, for a beginner")},
                           {Density::Edition, tr("As in an edition")},
                           {Density::Sparse, tr("Few")}},
                          density.value_or(Density::Edition));
    m_ofScore << addChoice(tr("Digits"), stored::handoutColours,
                           {{false, tr("Black")}, {true, tr("A colour for each finger")}});
    addChoice(tr("Hands"), stored::handoutHands,
              {{PrintedHands::Both, tr("Both")}, {PrintedHands::Right, tr("Right")}, {PrintedHands::Left, tr("Left")}});
    addRange();
    m_ofScore << addChoice(tr("Staff size"), stored::handoutStaff,
                           {{StaffSize::Small, tr("Small")},
                            {StaffSize::Usual, tr("Usual")},
                            {StaffSize::Large, tr("Large")},
                            {StaffSize::Child, tr("Large print for children")}},
                           StaffSize::Usual)
              << addChoice(stored::versionBeside(document.settings(), document.content().versions) != nullptr
                               ? tr("Compared version")
                               : tr("Reference"),
                           stored::handoutBeside,
                           {{false, tr("Left out")}, {true, tr("Beside the digits that differ")}});
    m_ofRoll << addChoice(tr("Pitch axis"), stored::handoutAxis,
                          {{PitchAxis::Staff, tr("Grand staff")}, {PitchAxis::Keyboard, tr("Keyboard")}});
    m_ofRoll << addChoice(
        tr("Finger lanes"), stored::handoutLanes,
        {{LaneMode::Hidden, tr("None")}, {LaneMode::Circles, tr("Circles")}, {LaneMode::Bars, tr("Bars")}});
    m_ofRoll << addChoice(tr("References"), stored::handoutReferences,
                          {{true, tr("In the lanes")}, {false, tr("Left out")}});
    addChoice(tr("Comments"), stored::handoutComments,
              {{PrintedComments::InPlace, tr("At their place")},
               {PrintedComments::Footnotes, tr("As footnotes")},
               {PrintedComments::None, tr("Left out")}});
    m_form->setRowVisible(addChoice(tr("Practice"), stored::handoutTrips,
                                    {{false, tr("Left out")}, {true, tr("Mark where the takes trip")}}),
                          !document.content().takes.empty());
    addChoice(tr("Paper"), stored::handoutPaper,
              {{Paper::A4, tr("A4")}, {Paper::Letter, tr("Letter")}, {Paper::Continuous, tr("One long picture")}},
              QLocale().measurementSystem() == QLocale::ImperialUSSystem ? Paper::Letter : Paper::A4);

    m_form->addRow(m_notice);

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    m_outputButtons = {buttons->addButton(tr("&Print…"), QDialogButtonBox::ActionRole),
                       buttons->addButton(tr("&Export…"), QDialogButtonBox::ActionRole)};
    m_preview->setAccessibleName(tr("Preview"));
    auto* grid = new QGridLayout(this);
    grid->addLayout(m_form, 0, 0);
    grid->addWidget(m_preview, 0, 1);
    grid->addWidget(buttons, 1, 0, 1, 2);
    grid->setColumnStretch(1, 1);
    resize(1100, 720);

    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(m_outputButtons[0], &QPushButton::clicked, this, &HandoutDialog::print);
    connect(m_outputButtons[1], &QPushButton::clicked, this, &HandoutDialog::exportRequested);

    connect(&m_job, &LatestJob::failed, this, [this](const QString& reason) {
        m_notice->setText(tr("The pages cannot be made: %1.").arg(reason));
        m_preview->updatePreview();
    });
    connect(m_preview, &QPrintPreviewWidget::paintRequested, this, [this](QPrinter* printer) {
        if (m_handout)
            printHandout(*m_handout, *printer, {0, std::min(m_handout->pageCount(), previewedPages)});
    });
    layOut();
}

/// In bars where the piece has them, else in seconds. It starts as the selected passage, if there is one.
void HandoutDialog::addRange()
{
    const Piece& piece = m_document.piece();
    const bool inBars = !piece.bars.empty();
    const std::vector<std::size_t>& selected = m_document.selection().notes();
    for (const bool isEnd : {false, true}) {
        QDoubleSpinBox* box = (isEnd ? m_to : m_from) = inBars ? new BarBox(piece.bars) : new QDoubleSpinBox;
        const QString label = inBars  ? (isEnd ? tr("To bar") : tr("From bar"))
                              : isEnd ? tr("To second")
                                      : tr("From second");
        box->setAccessibleName(label);
        box->setDecimals(inBars ? 0 : 1);
        box->setRange(inBars ? 1 : 0, inBars ? double(piece.bars.size()) : std::ceil(piece.end()));
        box->setValue(isEnd ? box->maximum() : box->minimum());
        if (selected.size() > 1) {
            const double time = piece.notes[isEnd ? selected.back() : selected.front()].onset;
            box->setValue(inBars ? double(barAt(piece.bars, time) + 1)
                                 : std::floor(10 * time) / 10 + (isEnd ? 0.1 : 0));
        }
        m_form->addRow(label, box);
        connect(box, &QDoubleSpinBox::valueChanged, this, &HandoutDialog::layOut);
    }
}

void HandoutDialog::showRows()
{
    const bool score = stored::handoutView.in(m_document.settings()) == PrintedView::Score;
    for (QWidget* field : m_ofScore + m_ofRoll)
        m_form->setRowVisible(field, m_ofScore.contains(field) == score);
    const auto fingers = stored::handoutFingers.in(m_document.settings());
    m_density->setEnabled(fingers == PrintedFingers::Essential || fingers == PrintedFingers::EssentialAndPins);
    if (m_view->count() > 1)
        m_notice->clear();
}

HandoutOptions HandoutDialog::options() const
{
    HandoutOptions options = HandoutOptions::storedIn(m_document.withoutSuggestions());

    const Piece& piece = m_document.piece();
    const double from = m_from->value();
    const double to = std::max(from, m_to->value());
    const auto startOf = [&](double place) {
        return place <= double(piece.bars.size()) ? piece.bars[std::size_t(place) - 1].start : piece.end() + 1e-3;
    };
    options.range = piece.bars.empty() ? TimeSpan{from, to} : TimeSpan{from > 1 ? startOf(from) : 0, startOf(to + 1)};
    return options;
}

void HandoutDialog::layOut()
{
    ProjectSettings settings = m_document.settings();

    for (const auto& store : m_choices)
        store(settings);
    m_document.setSettings(settings);
    showRows();

    m_handout.reset();
    for (QPushButton* button : m_outputButtons)
        button->setEnabled(false);
    m_job.start([this, view = stored::handoutView.in(settings).value(), snapshot = m_document.snapshot(),
                 title = m_title->text(), chosen = options()](std::stop_token stop, const LatestJob::Deliver& deliver) {
        deliver([this, handout = std::shared_ptr(
                           makePrintout(view, snapshot(stop), title, chosen, m_document.shelf(), stop))] {
            m_handout = handout;
            m_paper.setPageSize(QPageSize(handout->pageSize(0) / Printout::unitsPerInch, QPageSize::Inch));
            m_preview->updatePreview();
            for (QPushButton* button : m_outputButtons)
                button->setEnabled(true);
        });
    });
}

bool HandoutDialog::exportTo(const QString& path)
{
    QStringList existing = handoutFiles(*m_handout, path).mid(1);
    existing.removeIf([](const QString& file) { return !QFileInfo::exists(file); });
    if (!existing.isEmpty() &&
        ask(this, QMessageBox::Question, tr("Replace these files with the further pages?"),
            existing.mid(0, 8).join('\n'), {QMessageBox::Cancel, QMessageBox::Yes}) != QMessageBox::Yes)
        return false;
    return tryTask(this, tr("Exporting…"), tr("The handout could not be exported."),
                   [&, handout = m_handout](const Progress& progress) { exportHandout(*handout, path, progress); });
}

void HandoutDialog::print()
{
    const std::shared_ptr<const Printout> handout = m_handout;
    QPrinter printer(QPrinter::HighResolution);
    printer.setPageSize(
        QPageSize(handout->paper() == HandoutOptions::Paper::Letter ? QPageSize::Letter : QPageSize::A4));
    printer.setFullPage(true);
    printer.setDocName(handout->title());
    QPrintDialog dialog(&printer, this);
    dialog.setMinMax(1, static_cast<int>(handout->pageCount()));
    if (dialog.exec() != QDialog::Accepted)
        return;
    IndexRange pages{0, handout->pageCount()};
    if (printer.fromPage() > 0)
        pages = {std::size_t(printer.fromPage() - 1), std::min(pages.last, std::size_t(printer.toPage()))};
    tryTask(this, tr("Printing…"), tr("The handout could not be printed."),
            [&](const Progress& progress) { printHandout(*handout, printer, pages, progress); });
}

} // namespace pollex
