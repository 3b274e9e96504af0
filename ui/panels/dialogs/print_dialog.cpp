#include "ui/panels/dialogs/print_dialog.h"

#include "ui/document/editor.h"
#include "ui/document/qt_text.h"
#include "ui/export/pictures.h"
#include "ui/panels/dialogs/task.h"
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

#include <QScreen>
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

/// What a project starts with: its digits as on the screen, on the paper of the user's country.
PrintChoices usualChoices(const ViewChoices& view)
{
    return {.fingers = view.density ? PrintedFingers::EssentialAndPins : PrintedFingers::All,
            .density = view.density.value_or(Density::Edition),
            .paper = QLocale().measurementSystem() == QLocale::ImperialUSSystem ? Paper::Letter : Paper::A4};
}

} // namespace

template <typename T>
QComboBox* PrintDialog::addChoice(const QString& label, T PrintChoices::* field,
                                  const std::vector<std::pair<T, QString>>& entries)
{
    auto* box = new QComboBox;
    box->setAccessibleName(label);
    for (const auto& [value, text] : entries) {
        box->addItem(text);
        if (value == m_choices.*field)
            box->setCurrentIndex(box->count() - 1);
    }
    m_form->addRow(label, box);
    connect(box, &QComboBox::activated, this, [=, this](int place) {
        m_choices.*field = entries[std::size_t(place)].first;
        keepChoices();
        layOut();
    });
    return box;
}

QLineEdit* PrintDialog::addText(const QString& label, const QString& text)
{
    auto* edit = new QLineEdit(text);
    edit->setAccessibleName(label);
    edit->setCursorPosition(0);
    edit->setMinimumWidth(46 * fontMetrics().averageCharWidth());
    m_form->addRow(label, edit);
    return edit;
}

QLineEdit* PrintDialog::addText(const QString& label, std::optional<std::string> PrintChoices::* field,
                                const QString& usual)
{
    QLineEdit* edit = addText(label, m_choices.*field ? toQt(*(m_choices.*field)) : usual);
    connect(edit, &QLineEdit::textEdited, this, [=, this](const QString& text) {
        m_choices.*field = text.toStdString();
        keepChoices();
        layOut();
    });
    return edit;
}

void PrintDialog::addChoices()
{
    const Content& content = m_document.content();
    std::vector views{std::pair(PrintedView::Score, tr("Score")), std::pair(PrintedView::Roll, tr("Piano roll"))};
    if (!m_whyNoScore.isEmpty()) {
        views.erase(views.begin());
        m_choices.view = PrintedView::Roll;
    }
    addChoice(tr("View"), &PrintChoices::view, views);
    addText(tr("Title"), &PrintChoices::title, m_document.title());
    m_ofScore << addText(tr("Composer"), &PrintChoices::composer, toQt(content.piece->composer));
    m_pupil = addText(tr("Pupil"), toQt(content.pupil));
    m_ofScore << m_pupil;
    connect(m_pupil, &QLineEdit::textEdited, this, &PrintDialog::layOut);

    addChoice(tr("Fingers"), &PrintChoices::fingers,
              {{PrintedFingers::All, tr("All")},
               {PrintedFingers::Essential, tr("Essential only")},
               {PrintedFingers::EssentialAndPins, tr("Essential, and all that I pinned")},
               {PrintedFingers::None, tr("None")},
               {PrintedFingers::Blanks, tr("Blanks to fill in")},
               {PrintedFingers::EssentialBlanks, tr("Blanks at the essential places")}});
    m_density = addChoice(tr("How many"), &PrintChoices::density,
                          {{Density::Beginner, tr("Many, for a beginner")},
                           {Density::Edition, tr("As in an edition")},
                           {Density::Sparse, tr("Few")}});
    m_ofScore << addChoice(tr("Digits"), &PrintChoices::colours,
                           {{false, tr("Black")}, {true, tr("A colour for each finger")}});
    addChoice(tr("Hands"), &PrintChoices::hands,
              {{PrintedHands::Both, tr("Both")}, {PrintedHands::Right, tr("Right")}, {PrintedHands::Left, tr("Left")}});
    m_form->setRowVisible(
        addChoice(tr("Left-out notes"), &PrintChoices::leftOut,
                  {{PrintedLeftOut::Absent, tr("Not printed")}, {PrintedLeftOut::InBrackets, tr("In brackets")}}),
        std::ranges::any_of(content.notes(), &Note::isLeftOut));
    addRange();

    const bool comparesVersions = versionBeside(m_document.settings().view.beside, content.versions) != nullptr;
    m_ofScore << addChoice(tr("Staff size"), &PrintChoices::staff,
                           {{StaffSize::Small, tr("Small")},
                            {StaffSize::Usual, tr("Usual")},
                            {StaffSize::Large, tr("Large")},
                            {StaffSize::Child, tr("Large print for children")}});
    m_ofScore << addChoice(comparesVersions ? tr("Compared version") : tr("Reference"), &PrintChoices::beside,
                           {{false, tr("Left out")}, {true, tr("Beside the digits that differ")}});
    m_ofRoll << addChoice(tr("Pitch axis"), &PrintChoices::axis,
                          {{PitchAxis::Staff, tr("Grand staff")}, {PitchAxis::Keyboard, tr("Keyboard")}});
    m_ofRoll << addChoice(
        tr("Finger lanes"), &PrintChoices::lanes,
        {{LaneMode::Hidden, tr("None")}, {LaneMode::Circles, tr("Circles")}, {LaneMode::Bars, tr("Bars")}});
    m_ofRoll << addChoice(tr("References"), &PrintChoices::references,
                          {{true, tr("In the lanes")}, {false, tr("Left out")}});
    addChoice(tr("Comments"), &PrintChoices::comments,
              {{PrintedComments::InPlace, tr("At their place")},
               {PrintedComments::Footnotes, tr("As footnotes")},
               {PrintedComments::None, tr("Left out")}});
    m_form->setRowVisible(addChoice(tr("Practice"), &PrintChoices::trips,
                                    {{false, tr("Left out")}, {true, tr("Mark where the takes trip")}}),
                          !m_document.takes().all().empty());
    addChoice(tr("Paper"), &PrintChoices::paper,
              {{Paper::A4, tr("A4")}, {Paper::Letter, tr("Letter")}, {Paper::Continuous, tr("One long picture")}});
}

PrintDialog::PrintDialog(Document& document, QWidget* parent)
    : QDialog(parent), m_document(document),
      m_choices(document.settings().print.value_or(usualChoices(document.settings().view))),
      m_whyNoScore(whyNoNotation(document.withoutSuggestions())), m_form(new QFormLayout), m_notice(plainLabel()),
      m_preview(new QPrintPreviewWidget(&m_paper))
{
    setWindowTitle(tr("Print or Export"));
    m_paper.setOutputFormat(QPrinter::PdfFormat);
    m_paper.setFullPage(true);
    addChoices();
    m_form->addRow(m_notice);

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    m_outputButtons = {buttons->addButton(tr("&Print…"), QDialogButtonBox::ActionRole),
                       buttons->addButton(tr("&Export…"), QDialogButtonBox::ActionRole)};
    buttons->button(QDialogButtonBox::Close)
        ->setAutoDefault(false); // Or Enter would close it while the others are off.
    m_preview->setAccessibleName(tr("Preview"));
    auto* grid = new QGridLayout(this);
    grid->addLayout(m_form, 0, 0);
    grid->addWidget(m_preview, 0, 1);
    grid->addWidget(buttons, 1, 0, 1, 2);
    grid->setColumnStretch(1, 1);
    resize(QSize(1100, 720).boundedTo(screen()->availableSize() * 0.92));

    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(m_outputButtons[0], &QPushButton::clicked, this, &PrintDialog::print);
    connect(m_outputButtons[1], &QPushButton::clicked, this, &PrintDialog::exportRequested);

    connect(&m_job, &LatestJob::failed, this, [this](const QString& reason) {
        m_notice->setText(tr("The pages cannot be made: %1.").arg(reason));
        m_preview->unsetCursor();
        m_preview->updatePreview();
    });
    connect(m_preview, &QPrintPreviewWidget::paintRequested, this, [this](QPrinter* printer) {
        if (m_printout)
            paintPages(*m_printout, *printer, {0, std::min(m_printout->pageCount(), previewedPages)});
    });
    connect(&document.takes(), &Takes::aligned, this, [this] {
        if (m_choices.trips)
            layOut();
    });
    layOut();
}

void PrintDialog::done(int result)
{
    Editor(m_document).setPupil(m_pupil->text());
    QDialog::done(result);
}

void PrintDialog::keepChoices()
{
    ProjectChoices settings = m_document.settings();
    settings.print = m_choices;
    m_document.setSettings(settings);
}

/// In bars where the piece has them, else in seconds. It starts as the selected passage, if there is one.
void PrintDialog::addRange()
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
        connect(box, &QDoubleSpinBox::valueChanged, this, &PrintDialog::layOut);
    }
}

void PrintDialog::showRows()
{
    const bool score = m_choices.view == PrintedView::Score;
    for (QWidget* field : m_ofScore + m_ofRoll)
        m_form->setRowVisible(field, m_ofScore.contains(field) == score);
    m_density->setEnabled(m_choices.keepsToEssentials());
}

PrintOptions PrintDialog::options() const
{
    PrintOptions options{.choices = m_choices, .besideVersion = m_document.settings().view.beside};
    options.choices.title = m_choices.title.value_or(m_document.title().toStdString());

    const Piece& piece = m_document.piece();
    const double from = m_from->value();
    const double to = std::max(from, m_to->value());
    const auto startOf = [&](double place) {
        return place <= double(piece.bars.size()) ? piece.bars[std::size_t(place) - 1].start : piece.end() + 1e-3;
    };
    options.range = piece.bars.empty() ? TimeSpan{from, to} : TimeSpan{from > 1 ? startOf(from) : 0, startOf(to + 1)};
    return options;
}

void PrintDialog::layOut()
{
    showRows();

    m_printout.reset();
    m_preview->setCursor(Qt::BusyCursor);
    for (QPushButton* button : m_outputButtons)
        button->setEnabled(false);
    if (m_choices.trips && m_document.takes().countUnaligned() > 0) {
        m_job.cancel();
        return m_notice->setText(tr("The takes are still being read."));
    }
    m_notice->setText(tr("Making the pages…"));
    m_job.start([this, snapshot = m_document.snapshot(), pupil = m_pupil->text().toStdString(),
                 chosen = options()](std::stop_token stop, const LatestJob::Deliver& deliver) {
        Score score = snapshot(stop);
        score.pupil = pupil;
        deliver([this, printout = std::shared_ptr(makePrintout(std::move(score), chosen, m_document.shelf(), stop))] {
            m_printout = printout;
            m_preview->unsetCursor();
            m_notice->setText(!m_whyNoScore.isEmpty()          ? tr("There is no score: %1.").arg(m_whyNoScore)
                              : !printout->warning().isEmpty() ? tr("Take care: %1.").arg(printout->warning())
                                                               : QString());
            m_paper.setPageSize(QPageSize(printout->pageSize(0) / Printout::unitsPerInch, QPageSize::Inch));
            m_preview->updatePreview();
            for (QPushButton* button : m_outputButtons)
                button->setEnabled(true);
        });
    });
}

bool PrintDialog::exportTo(const QString& path)
{
    QStringList existing = printoutFiles(*m_printout, path).mid(1);
    existing.removeIf([](const QString& file) { return !QFileInfo::exists(file); });
    if (!existing.isEmpty() &&
        ask(this, QMessageBox::Question, tr("Replace these files with the further pages?"),
            existing.mid(0, 8).join('\n'), {QMessageBox::Cancel, QMessageBox::Yes}) != QMessageBox::Yes)
        return false;
    return tryTask(this, tr("Exporting…"), tr("The pages could not be exported."),
                   [&, printout = m_printout](const Progress& progress) { exportPrintout(*printout, path, progress); });
}

void PrintDialog::print()
{
    const std::shared_ptr<const Printout> printout = m_printout;
    QPrinter printer(QPrinter::HighResolution);
    printer.setPageSize(QPageSize(printout->paper() == Paper::Letter ? QPageSize::Letter : QPageSize::A4));
    printer.setFullPage(true);
    printer.setDocName(printout->title());
    QPrintDialog dialog(&printer, this);
    dialog.setMinMax(1, static_cast<int>(printout->pageCount()));
    if (dialog.exec() != QDialog::Accepted)
        return;
    IndexRange pages{0, printout->pageCount()};
    if (printer.fromPage() > 0)
        pages = {std::size_t(printer.fromPage() - 1), std::min(pages.last, std::size_t(printer.toPage()))};
    tryTask(this, tr("Printing…"), tr("The pages could not be printed."),
            [&](const Progress& progress) { paintPages(*printout, printer, pages, progress); });
}

} // namespace pollex
