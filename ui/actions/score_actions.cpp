#include "ui/actions/score_actions.h"

#include "core/formats/musescore.h"
#include "core/formats/outside/installed.h"
#include "core/support/files.h"
#include "core/teaching/update.h"
#include "ui/actions/file_places.h"
#include "ui/actions/overwriting.h"
#include "ui/document/document.h"
#include "ui/document/opening.h"
#include "ui/document/qt_text.h"
#include "ui/document/transport.h"
#include "ui/panels/banner.h"
#include "ui/panels/dialogs/task.h"
#include "ui/panels/widgets.h"

#include <QDir>
#include <QFileInfo>
#include <QMainWindow>
#include <QMessageBox>
#include <QProcess>
#include <QPushButton>

namespace pollex {
namespace {

bool mayLose(QWidget& parent, const std::vector<std::string>& lost)
{
    constexpr qsizetype mostShown = 12;
    QStringList lines;
    for (const std::string& item : lost)
        lines << toQt(item);
    QMessageBox box(QMessageBox::Warning, QObject::tr("Update from Score"),
                    QObject::tr("Pins and comments that have no place in the changed score: %1").arg(lines.size()),
                    QMessageBox::Ok | QMessageBox::Cancel, &parent);
    box.setTextFormat(Qt::PlainText);
    box.setInformativeText(asRichText(lines.mid(0, mostShown).join('\n')));
    if (lines.size() > mostShown)
        box.setDetailedText(lines.join('\n'));
    box.button(QMessageBox::Ok)->setText(QObject::tr("&Update"));
    return box.exec() == QMessageBox::Ok;
}

} // namespace

ScoreActions::ScoreActions(const Workbench& bench, QMenu& menu, QObject* parent) : QObject(parent), m_bench(bench)
{
    addCommand(menu, "update", tr("&Update from Score…"), {}, [this] { askToUpdate(); });
    QAction* edit = addCommand(menu, "editScore", tr("E&dit in MuseScore"), {}, [this] { editInMuseScore(); });
    connect(&menu, &QMenu::aboutToShow, edit, [edit] { edit->setVisible(findMuseScore().has_value()); });

    // MuseScore saves in several steps, of which the last is a renaming.
    m_settled.setSingleShot(true);
    m_settled.setInterval(std::chrono::milliseconds(500));
    connect(&m_watcher, &QFileSystemWatcher::directoryChanged, &m_settled, qOverload<>(&QTimer::start));
    connect(&m_watcher, &QFileSystemWatcher::fileChanged, &m_settled, qOverload<>(&QTimer::start));
    connect(&m_settled, &QTimer::timeout, this, &ScoreActions::offerUpdate);
    connect(&bench.document, &Document::wasReset, this, [this] {
        if (const QStringList watched = m_watcher.directories() + m_watcher.files(); !watched.isEmpty())
            m_watcher.removePaths(watched);
        m_copy.clear();
    });
}

void ScoreActions::askToUpdate()
{
    if (m_bench.document.notes().empty())
        return m_bench.hint(tr("Open the project first."));
    for (const QString& path : m_bench.askToOpen(tr("Update from Score"), readableFilter()))
        updateFromFile(path);
}

void ScoreActions::offerMending(const QString& text)
{
    if (findMuseScore())
        m_bench.banner.tell(text, tr("Edit in MuseScore"), [this] { editInMuseScore(); });
    else
        m_bench.banner.tell(text + ' ' + tr("Mend them in a notation program; your fingers will stay."),
                            tr("Update from Score…"), [this] { askToUpdate(); });
}

/// Each time with a new copy, since the document may have been updated from elsewhere.
void ScoreActions::editInMuseScore()
{
    const Document::Origin& origin = m_bench.document.origin();
    const Score score = m_bench.document.withoutSuggestions();
    if (score.piece.bars.empty())
        return m_bench.hint(tr("Open a piece that has bars first."));
    QString copy;
    const bool started =
        tryTask(&m_bench.window, tr("Making a copy for MuseScore…"), tr("MuseScore could not be started."),
                [&](const Progress& progress) {
                    copy =
                        writeBeside(origin.projectFile.isEmpty() ? origin.sourceFile : origin.projectFile,
                                    tr("%1 (edited)").arg(origin.name), ".mscz", writeMuseScore(score, progress.stop));
                    const Command command = commandFor(findMuseScore().value_or(""), {toPath(copy).string()},
                                                       toPath(copy).parent_path(), {}, false);
                    QProcess process;
                    QStringList arguments;
                    std::ranges::transform(command.arguments, std::back_inserter(arguments), pathToQt);
                    process.setProgram(pathToQt(command.program));
                    process.setArguments(arguments);
                    if (!process.startDetached())
                        throw Error(process.errorString().toStdString());
                });
    if (!started)
        return;
    m_copy = copy;
    m_digest = digestOf(copy);
    m_watcher.addPaths({QFileInfo(copy).absolutePath(), copy});
    m_bench.banner.tell(tr("MuseScore has a copy, %1. Save it there, and Pollex offers to take the changes.")
                            .arg(QDir::toNativeSeparators(copy)));
}

void ScoreActions::offerUpdate()
{
    const QString digest = digestOf(m_copy);
    if (digest.isEmpty())
        return;
    m_watcher.addPath(m_copy); // A file that is replaced is no longer watched.
    if (std::exchange(m_digest, digest) != digest)
        m_bench.banner.offer(
            tr("%1 has been saved.").arg(QFileInfo(m_copy).fileName()), tr("Update from It"),
            [this] { updateFromFile(m_copy); }, m_bench.document, &Document::wasReset);
}

void ScoreActions::updateFromFile(const QString& path)
{
    if (m_bench.transport.isRecording())
        return m_bench.hint(tr("Stop recording first."));
    Score project = m_bench.document.withoutSuggestions();
    project.takes = m_bench.document.takes().all();
    project.owners = m_bench.document.takes().owners();
    ScoreUpdate update;
    const bool isRead = tryTask(
        &m_bench.window, tr("Comparing the scores…"), tr("Nothing was updated."), [&](const Progress& progress) {
            const Score changed = openPiece(toPath(path), {.stop = progress.stop});
            update = naming(toPath(path), [&] { return updateFromScore(project, changed, progress.stop); });
        });
    if (!isRead || (!update.lost.empty() && !mayLose(m_bench.window, update.lost)))
        return;
    m_bench.transport.setLoop({});
    m_bench.document.update(std::move(update.score));
    m_bench.hint(tr("The score is updated. Ctrl+Z takes that back."));
}

} // namespace pollex
