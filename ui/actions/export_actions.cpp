#include "ui/actions/export_actions.h"

#include "core/formats/formats.h"
#include "core/formats/musescore.h"
#include "core/formats/musicxml/write/words.h"
#include "core/support/files.h"
#include "ui/document/qt_text.h"
#include "ui/export/pictures.h"
#include "ui/panels/dialogs/print_dialog.h"
#include "ui/panels/dialogs/task.h"
#include "ui/panels/widgets.h"

#include <QFileInfo>
#include <QMainWindow>
#include <QToolBar>

namespace pollex {
namespace {

bool wantsRepeatsPlayed(const Workbench& bench, const QString& path)
{
    return !bench.document.piece().order.empty() &&
           QStringList{"mid", "midi", "synthesia"}.contains(QFileInfo(path).suffix().toLower()) &&
           ask(&bench.window, QMessageBox::Question, ExportActions::tr("Is the MIDI file to play the repeats?"), {},
               {QMessageBox::No, QMessageBox::Yes},
               {ExportActions::tr("Each Bar &Once"), ExportActions::tr("&With Repeats")}) == QMessageBox::Yes;
}

} // namespace

ExportActions::ExportActions(const Workbench& bench, QMenu& menu, QObject* parent) : QObject(parent), m_bench(bench)
{
    QToolBar& tools = bench.toolBar;
    tools.addAction(
        addCommand(menu, "export", tr("&Export Fingering…"), {tr("Ctrl+E")}, [this] { askToExport(false); }));
    addCommand(menu, "exportEssential", tr("Export Essential F&ingers…"), {tr("Ctrl+Shift+E")},
               [this] { askToExport(true); });
    addSwitch(menu, "words", tr("Put Comments and l.h./r.h. into Music&XML"), bench.settings.exportsWords);
    addCommand(menu, "engrave", tr("En&grave with MuseScore…"), {}, [this] { engrave(); });
    tools.addAction(addCommand(menu, "print", tr("&Print, or Export PDF or Pictures…"), {QKeySequence::Print},
                               [this] { showPrintDialog(); }));
}

QString ExportActions::suggestedName() const
{
    const Content& content = m_bench.document.content();
    return m_bench.document.origin().name +
           (content.versions.size() > 1 ? " (" + toQt(content.versions[content.version].name) + ')' : QString());
}

void ExportActions::askToExport(bool essentialOnly)
{
    QStringList filters;
    for (const Format& format : formats()) {
        if (format.write == nullptr || format.endings.front() == ".pollex" || format.endings.front() == ".pdf")
            continue;
        const QString filter = toQt(format.name) + " (" + patternsOf(format) + ")";
        const bool preferred = format.endings.front() == (m_bench.document.hasSourceDocument() ? ".musicxml"
                                                          : m_bench.document.isFromPig()       ? ".txt"
                                                                                               : ".mid");
        filters.insert(preferred ? 0 : filters.size(), filter);
    }
    if (const QString path = m_bench.askToSave(tr("Export Fingering"), tr("%1-fingered").arg(suggestedName()), filters);
        !path.isEmpty())
        exportScore(path, essentialOnly, wantsRepeatsPlayed(m_bench, path));
}

bool ExportActions::exportScore(const QString& path, bool essentialOnly, bool unfolded)
{
    const Document::Snapshot snapshot = m_bench.document.snapshot();
    const bool withWords = m_bench.settings.exportsWords.get() &&
                           QStringList{"musicxml", "xml", "mxl", "pdf"}.contains(QFileInfo(path).suffix().toLower());
    const Density density = m_bench.document.settings().view.density.value_or(Density::Edition);
    const bool done =
        tryTask(&m_bench.window, tr("Exporting…"), tr("Nothing was exported. An older file of that name is unharmed."),
                [&](const Progress& progress) {
                    Score score = snapshot(progress.stop);
                    if (essentialOnly)
                        score.fingering =
                            fingersToPrint(score, {{.fingers = PrintedFingers::Essential, .density = density}},
                                           m_bench.document.shelf(), progress.stop);
                    if (unfolded)
                        score = withRepeatsPlayed(score);
                    if (withWords)
                        score = withWordsInSource(score);
                    if (path.endsWith(".pdf", Qt::CaseInsensitive))
                        writeFileAtomically(toPath(path), engravePdf(score, progress.stop));
                    else
                        saveScore(toPath(path), score);
                });
    if (done)
        m_bench.hint(tr("Exported %1").arg(path));
    return done;
}

void ExportActions::engrave()
{
    if (!findMuseScore()) {
        ask(&m_bench.window, QMessageBox::Information, tr("MuseScore is not installed."),
            tr("File > Print gives engraved pages without it."));
        return;
    }
    const auto answer =
        ask(&m_bench.window, QMessageBox::Question, tr("Print only the essential fingers, as an edition would?"), {},
            {QMessageBox::Yes, QMessageBox::No, QMessageBox::Cancel});
    if (answer == QMessageBox::Cancel)
        return;
    if (const QString path = m_bench.askToSave(tr("Engrave"), m_bench.document.origin().name, {tr("PDF (*.pdf)")});
        !path.isEmpty())
        exportScore(path, answer == QMessageBox::Yes);
}

void ExportActions::showPrintDialog()
{
    PrintDialog dialog(m_bench.document, storedPupils(m_bench.settings), &m_bench.window);
    connect(&dialog, &PrintDialog::exportRequested, this, [&] {
        const QString path = m_bench.askToSave(tr("Export Pages"), suggestedName(), pictureFilters());
        if (!path.isEmpty() && dialog.exportTo(path)) {
            m_bench.hint(tr("Exported %1").arg(path));
            dialog.accept();
        }
    });
    dialog.exec();
}

} // namespace pollex
