#include "ui/panels/dialogs/print_dialog.h"

#include "ui/document/editor.h"
#include "ui/document/qt_text.h"
#include "ui/export/pictures.h"
#include "ui/export/pupil_pages.h"
#include "ui/panels/dialogs/print_form.h"
#include "ui/panels/dialogs/task.h"
#include "ui/panels/widgets.h"
#include "ui/score/engraving.h"

#include <QDialogButtonBox>
#include <QDoubleSpinBox>
#include <QFileInfo>
#include <QLabel>
#include <QLineEdit>
#include <QPrintDialog>
#include <QPrintPreviewWidget>
#include <QPushButton>

#include <QMenu>
#include <QStyle>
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

/// A project starts with its digits and names as on the screen, on the paper of the user's country.
PrintChoices commonChoices(const Document& document)
{
    const ViewChoices& view = document.settings().view;
    return document.settings().print.value_or(
        PrintChoices{.fingers = view.density ? PrintedFingers::EssentialAndPins : PrintedFingers::All,
                     .density = view.density.value_or(Density::Edition),
                     .paper = QLocale().measurementSystem() == QLocale::ImperialUSSystem ? Paper::Letter : Paper::A4,
                     .naming = document.names().naming,
                     .named = document.names().notes});
}

} // namespace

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
    const std::optional<std::string>& chosen = m_form->choices().*field;
    QLineEdit* edit = addText(label, chosen ? toQt(*chosen) : usual);
    connect(edit, &QLineEdit::textEdited, this,
            [=, this](const QString& text) { m_form->edit(field, std::optional(text.toStdString())); });
    return edit;
}

void PrintDialog::addChoices()
{
    const Content& content = m_document.content();
    std::vector views{std::pair(PrintedView::Score, tr("Score")), std::pair(PrintedView::Roll, tr("Piano roll"))};
    if (!m_whyNoScore.isEmpty()) {
        views.erase(views.begin());
        m_form->edit(&PrintChoices::view, PrintedView::Roll);
    }
    m_form->addChoice(tr("View"), &PrintChoices::view, views);
    addText(tr("Title"), &PrintChoices::title, m_document.title());
    m_ofScore << addText(tr("Composer"), &PrintChoices::composer, toQt(content.piece->composer));
    m_pupil = addText(tr("Pupil"), toQt(content.pupil));
    connect(m_pupil, &QLineEdit::textEdited, this, &PrintDialog::layOut);
    addPupils();
    m_readingRows.first = m_form->rowCount();
    m_ofScore << m_form->addReadingChoices();
    m_readingRows.second = m_form->rowCount();
    m_form->addChoice(
        tr("Hands"), &PrintChoices::hands,
        {{PrintedHands::Both, tr("Both")}, {PrintedHands::Right, tr("Right")}, {PrintedHands::Left, tr("Left")}});
    m_form->setRowVisible(m_form->addChoice(tr("Left-out notes"), &PrintChoices::leftOut,
                                            {{PrintedLeftOut::Absent, tr("Not printed")},
                                             {PrintedLeftOut::InBrackets, tr("In brackets")}}),
                          std::ranges::any_of(content.notes(), &Note::isLeftOut));
    addRange();

    const bool comparesVersions = versionBeside(m_document.settings().view.beside, content.versions) != nullptr;
    m_ofScore << m_form->addChoice(tr("Lines and pages"), &PrintChoices::keepsBreaks,
                                   {{false, tr("Filled")}, {true, tr("Broken as in the file")}});
    m_ofScore << m_form->addChoice(comparesVersions ? tr("Compared version") : tr("Reference"), &PrintChoices::beside,
                                   {{false, tr("Left out")}, {true, tr("Beside the digits that differ")}});
    m_ofRoll << m_form->addChoice(tr("Pitch axis"), &PrintChoices::axis,
                                  {{PitchAxis::Staff, tr("Grand staff")}, {PitchAxis::Keyboard, tr("Keyboard")}});
    m_ofRoll << m_form->addChoice(
        tr("Finger lanes"), &PrintChoices::lanes,
        {{LaneMode::Hidden, tr("None")}, {LaneMode::Circles, tr("Circles")}, {LaneMode::Bars, tr("Bars")}});
    m_ofRoll << m_form->addChoice(tr("References"), &PrintChoices::references,
                                  {{true, tr("In the lanes")}, {false, tr("Left out")}});
    m_form->addChoice(tr("Comments"), &PrintChoices::comments,
                      {{PrintedComments::InPlace, tr("At their place")},
                       {PrintedComments::Footnotes, tr("As footnotes")},
                       {PrintedComments::None, tr("Left out")}});
    m_form->setRowVisible(m_form->addChoice(tr("Practice"), &PrintChoices::trips,
                                            {{false, tr("Left out")}, {true, tr("Mark where the takes trip")}}),
                          !m_document.takes().all().empty());
    m_form->addChoice(
        tr("Paper"), &PrintChoices::paper,
        {{Paper::A4, tr("A4")}, {Paper::Letter, tr("Letter")}, {Paper::Continuous, tr("One long picture")}});
}

void PrintDialog::addPupils()
{
    auto* menu = new QMenu(this);
    auto* button = new QPushButton;
    button->setAccessibleName(tr("Print instead for"));
    button->setAutoDefault(false);
    button->setMenu(menu);
    const auto showTicked = [this, button] {
        QStringList names;
        for (const PupilProfile& pupil : tickedPupils())
            names << toQt(pupil.name);
        button->setText(names.isEmpty() ? tr("Tick pupils…")
                                        : asMenuText(fontMetrics().elidedText(names.join(", "), Qt::ElideRight,
                                                                              m_pupil->minimumWidth() * 3 / 4)));
    };
    for (const PupilProfile& pupil : m_pupils) {
        m_ticks << menu->addAction(asMenuText(toQt(pupil.name)), this, [this, showTicked] {
            showTicked();
            layOut();
        });
        m_ticks.back()->setCheckable(true);
    }
    showTicked();
    m_form->addRow(button->accessibleName(), button);
    m_form->setRowVisible(button, !m_pupils.empty());
}

std::vector<PupilProfile> PrintDialog::tickedPupils() const
{
    std::vector<PupilProfile> ticked;
    for (qsizetype place = 0; place < m_ticks.size(); ++place)
        if (m_ticks[place]->isChecked())
            ticked.push_back(m_pupils[std::size_t(place)]);
    return ticked;
}

PrintDialog::PrintDialog(Document& document, std::vector<PupilProfile> pupils, QWidget* parent)
    : QDialog(parent), m_document(document), m_pupils(std::move(pupils)),
      m_whyNoScore(whyNoNotation(document.withoutSuggestions())),
      m_form(new PrintForm(document.settings().forPupil(document.content().pupil, commonChoices(document)))),
      m_notice(plainLabel()), m_preview(new QPrintPreviewWidget(&m_paper))
{
    setWindowTitle(tr("Print or Export"));
    m_paper.setOutputFormat(QPrinter::PdfFormat);
    m_paper.setFullPage(true);
    addChoices();
    auto* page = new QWidget;
    page->setLayout(m_form);
    QWidget* choices = scrolling(page);
    choices->setMinimumWidth(page->sizeHint().width() + style()->pixelMetric(QStyle::PM_ScrollBarExtent));

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    m_outputButtons = {buttons->addButton(tr("&Print…"), QDialogButtonBox::ActionRole),
                       buttons->addButton(tr("&Export…"), QDialogButtonBox::ActionRole)};
    buttons->button(QDialogButtonBox::Close)
        ->setAutoDefault(false); // Or Enter would close it while the others are off.
    for (QWidget* part : QList<QWidget*>{m_preview} + m_preview->findChildren<QWidget*>())
        part->setAccessibleName(tr("Preview"));
    auto* grid = new QGridLayout(this);
    grid->addWidget(choices, 0, 0);
    grid->addWidget(m_notice, 1, 0);
    grid->addWidget(m_preview, 0, 1, 2, 1);
    grid->addWidget(buttons, 2, 0, 1, 2);
    grid->setRowStretch(0, 1);
    grid->setColumnStretch(1, 1);
    resizeWithinScreen(*this, {1100, 720});

    connect(m_form, &PrintForm::edited, this, &PrintDialog::keepChoices);
    connect(m_form, &PrintForm::edited, this, &PrintDialog::layOut);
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
        if (m_form->choices().trips)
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
    settings.print = m_form->choices();
    if (const auto own = settings.pupils.find(m_document.content().pupil); own != settings.pupils.end()) {
        own->second = PrintChoices().readAs(m_form->choices());
        settings.print = m_form->choices().readAs(commonChoices(m_document));
    }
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
    const bool score = m_form->choices().view == PrintedView::Score;
    for (QWidget* field : m_ofScore + m_ofRoll)
        m_form->setRowVisible(field, m_ofScore.contains(field) == score);
    // Ticked pupils bring their own.
    const bool isForOne = tickedPupils().empty();
    m_pupil->setEnabled(isForOne);
    for (int row = m_readingRows.first; row < m_readingRows.second; ++row)
        m_form->itemAt(row, QFormLayout::FieldRole)->widget()->setEnabled(isForOne);
}

PrintOptions PrintDialog::options() const
{
    PrintOptions options{.choices = m_form->choices(), .besideVersion = m_document.settings().view.beside};
    options.choices.title = m_form->choices().title.value_or(m_document.title().toStdString());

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
    if (m_form->choices().trips && m_document.takes().countUnaligned() > 0) {
        m_job.cancel();
        return m_notice->setText(tr("The takes are still being read."));
    }
    m_notice->setText(tr("Making the pages…"));
    m_job.start([this, snapshot = m_document.snapshot(), pupil = m_pupil->text().toStdString(), pupils = tickedPupils(),
                 chosen = options()](std::stop_token stop, const LatestJob::Deliver& deliver) {
        Score score = snapshot(stop);
        if (pupils.empty())
            score.pupil = pupil;
        deliver(
            [this, printout = std::shared_ptr(
                       pupils.empty() ? makePrintout(std::move(score), chosen, m_document.shelf(), stop)
                                      : makePrintoutFor(pupils, std::move(score), chosen, m_document.shelf(), stop))] {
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
