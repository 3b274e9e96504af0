#include "ui/window/file_actions.h"

#include "core/formats/formats.h"
#include "core/formats/musescore.h"
#include "core/formats/musicxml/words.h"
#include "core/support/files.h"
#include "ui/document/editor.h"
#include "ui/document/opening.h"
#include "ui/document/qt_text.h"
#include "ui/document/transport.h"
#include "ui/midi/practice_log.h"
#include "ui/panels/banner.h"
#include "ui/panels/handout_dialog.h"
#include "ui/panels/task.h"
#include "ui/panels/tracks_dialog.h"
#include "ui/panels/widgets.h"

#include <QCryptographicHash>
#include <QFileInfo>
#include <QMainWindow>
#include <QSettings>
#include <QToolBar>

#include <utility>

namespace pollex {
namespace {

constexpr auto recentKey = "files/recent";
constexpr auto lastKey = "files/last"; ///< A path, or the name of a sample.

QString patternsOf(const Format& format)
{
    QStringList patterns;
    for (const std::string_view ending : format.endings)
        patterns << "*" + toQt(ending);
    return patterns.join(' ');
}

QString readableFilter()
{
    QStringList patterns;
    for (const Format& format : formats())
        if (format.read != nullptr)
            patterns << patternsOf(format);
    return FileActions::tr("Pieces and projects (%1)").arg(patterns.join(' '));
}

/// Of the content, since a folder that is synchronised changes the times of its files. Empty where it cannot be read.
QString digestOf(const QString& path)
{
    QFile file(path);
    QCryptographicHash hash(QCryptographicHash::Sha1);
    const bool read = QFileInfo(path).isFile() && file.open(QIODevice::ReadOnly) && hash.addData(&file);
    return read ? QString::fromLatin1(hash.result().toHex()) : QString();
}

bool wantsRepeatsPlayed(const Workbench& bench, const QString& path)
{
    return !bench.document.piece().order.empty() &&
           QStringList{"mid", "midi", "synthesia"}.contains(QFileInfo(path).suffix().toLower()) &&
           ask(&bench.window, QMessageBox::Question, FileActions::tr("Is the MIDI file to play the repeats?"), {},
               {QMessageBox::No, QMessageBox::Yes},
               {FileActions::tr("Each Bar &Once"), FileActions::tr("&With Repeats")}) == QMessageBox::Yes;
}

void rememberRecent(const QString& path)
{
    QSettings settings;
    QStringList recent = QStringList(QFileInfo(path).absoluteFilePath()) + settings.value(recentKey).toStringList();
    recent.removeDuplicates();
    settings.setValue(recentKey, recent.mid(0, 10));
    settings.setValue(lastKey, recent.front());
}

} // namespace

FileActions::FileActions(const Workbench& bench)
    : QObject(&bench.window), m_bench(bench), m_autosave(bench.document), m_menu(bench.addMenu(tr("&File")))
{
    QToolBar& tools = bench.toolBar;
    tools.addAction(addCommand(m_menu, "startPage", tr("&Close, and Show the Start Page"), {tr("Ctrl+W")}, [this] {
        if (!mayDiscard())
            return;
        m_bench.transport.setFollowing(false);
        m_bench.banner.hide();
        m_bench.document.reset({}, {});
        QSettings().remove(lastKey);
        emit closed();
    }));
    tools.addAction(addCommand(m_menu, "open", tr("&Open…"), {QKeySequence::Open}, [this] { askToOpenPiece(); }));
    m_recent = m_menu.addMenu(tr("Open &Recent"));
    connect(&m_menu, &QMenu::aboutToShow, this, &FileActions::fillRecentMenu);
    QMenu* samples = m_menu.addMenu(tr("Open Sa&mple"));
    for (const std::string& name : sampleNames())
        addCommand(*samples, "sample", toQt(name), {}, [this, name] {
            if (mayDiscard())
                showSample(name);
        });
    m_chooseTracks = addCommand(m_menu, "tracks", tr("Choose &Tracks…"), {}, [this] { chooseTracks(); });
    addCommand(m_menu, "addReference", tr("Add Re&ferences…"), {tr("Ctrl+Shift+O")}, [this] { askForReferences(); });
    m_menu.addSeparator();
    tools.addAction(addCommand(m_menu, "save", tr("&Save Project"), {QKeySequence::Save}, [this] { save(false); }));
    addCommand(m_menu, "saveAs", tr("Save Project &As…"), {tr("Ctrl+Shift+S")}, [this] { save(true); });
    m_menu.addSeparator();
    tools.addAction(
        addCommand(m_menu, "export", tr("&Export Fingering…"), {tr("Ctrl+E")}, [this] { askToExport(false); }));
    addCommand(m_menu, "exportEssential", tr("Export Essential F&ingers…"), {tr("Ctrl+Shift+E")},
               [this] { askToExport(true); });
    m_withWords = addRememberedSwitch(m_menu, "files/words", tr("Put Comments and l.h./r.h. into Music&XML"));
    addCommand(m_menu, "engrave", tr("En&grave with MuseScore…"), {}, [this] { engrave(); });
    tools.addAction(addCommand(m_menu, "print", tr("&Print, or Export PDF or Pictures…"), {QKeySequence::Print},
                               [this] { showHandoutDialog(); }));
    m_menu.addSeparator();
    bench.disableWhileRecording(m_menu.actions());
    addCommand(m_menu, "quit", tr("&Quit"), {tr("Ctrl+Q")}, [this] {
        m_bench.window.close();
    })->setMenuRole(QAction::QuitRole);
    tools.addSeparator();

    connect(&m_autosave, &Autosave::failed, this, [this](const QString& reason) {
        m_bench.banner.tell(tr("Unsaved work cannot be backed up: %1").arg(reason));
    });
}

void FileActions::askToOpenPiece()
{
    if (const QString path = m_bench.askToOpen(tr("Open"), readableFilter()).value(0); !path.isEmpty() && mayDiscard())
        open(path);
}

QStringList FileActions::recentFiles()
{
    return QSettings().value(recentKey).toStringList();
}

bool FileActions::reopenLast()
{
    // Taken away first, so that a file which brings the program down is not tried at every start.
    QSettings settings;
    const QString last = settings.value(lastKey).toString();
    settings.remove(lastKey);
    settings.sync();
    if (std::ranges::count(sampleNames(), last.toStdString()) == 0)
        return QFileInfo(last).isFile() && open(last);
    showSample(last.toStdString());
    return true;
}

void FileActions::fillRecentMenu()
{
    m_recent->clear();
    for (const QString& path : recentFiles())
        addCommand(*m_recent, "recent", asMenuText(path), {}, [this, path] {
            if (mayDiscard())
                open(path);
        });
    if (m_recent->isEmpty())
        m_recent->addAction(tr("No recent files"))->setEnabled(false);
}

std::optional<Score> FileActions::read(const QString& path, const std::vector<std::size_t>& wanted)
{
    std::optional<Score> score;
    const auto readTracks = [&](const std::vector<std::size_t>& chosen) {
        runTask(&m_bench.window, tr("Opening %1…").arg(QFileInfo(path).fileName()),
                [&](const Progress& progress) { score = openPiece(toPath(path), {chosen, progress.stop}); });
    };
    std::vector<Track> tracks;
    try {
        readTracks(wanted);
        // A score names its piano; a MIDI file with other tracks leaves more doubt.
        if (!score || score->source || !wanted.empty() || std::ranges::all_of(score->tracks, &Track::chosen))
            return score;
        tracks = std::exchange(score, std::nullopt)->tracks;
    } catch (const NoPianoError& error) {
        tracks = error.tracks();
    }
    if (const std::vector<std::size_t> chosen = askForTracks(&m_bench.window, tracks); !chosen.empty())
        readTracks(chosen);
    return score;
}

bool FileActions::open(const QString& path, const std::vector<std::size_t>& tracks)
{
    std::optional<Score> score;
    try {
        score = read(path, tracks);
    } catch (const std::exception& error) {
        showFailure(&m_bench.window, tr("The file could not be opened."), error);
    }
    if (!score)
        return false;

    const QFileInfo file(path);
    Document::Origin origin{file.completeBaseName()};
    (score->isProject ? origin.projectFile : origin.sourceFile) = file.absoluteFilePath();
    if (score->isProject)
        origin.projectDigest = digestOf(path);
    QStringList remarks;
    for (const std::vector<std::string>* list : {&score->warnings, &score->assumptions})
        std::ranges::transform(*list, std::back_inserter(remarks), toQt);
    m_tracks = score->tracks;
    m_bench.banner.hide();
    m_bench.document.reset(std::move(*score), origin);
    tellOfImport(file.fileName(), remarks);
    rememberRecent(path);
    return true;
}

void FileActions::tellOfImport(const QString& name, const QStringList& remarks)
{
    if (remarks.isEmpty())
        return;
    Banner& banner = m_bench.banner;
    const QString text = tr("In %1, %2.").arg(name, remarks.join("; "));
    if (!std::ranges::all_of(m_tracks, &Track::chosen))
        banner.tell(text, tr("Choose Tracks…"), [this] { m_chooseTracks->trigger(); });
    else if (std::ranges::any_of(m_bench.document.notes(),
                                 [](const Note& note) { return note.marks.has(NoteMark::OffStaff); }))
        banner.tell(text, tr("Go Through the Moved Notes"), [this] {
            m_bench.window.findChild<QAction*>("nextMoved")->trigger();
            m_bench.hint(tr("M goes to the next such passage, and X gives it to the other hand."));
        });
    else
        banner.tell(text);
}

void FileActions::chooseTracks()
{
    const QString path = m_bench.document.origin().sourceFile;
    if (path.isEmpty() || m_tracks.size() < 2)
        return m_bench.hint(tr("This piece has no other tracks to choose from."));
    if (const std::vector<std::size_t> chosen = askForTracks(&m_bench.window, m_tracks);
        !chosen.empty() && mayDiscard())
        open(path, chosen);
}

void FileActions::showSample(const std::string& name)
{
    m_bench.banner.hide();
    m_bench.document.reset(openSample(name), {toQt(name)});
    QSettings().setValue(lastKey, toQt(name));
}

void FileActions::askForReferences()
{
    addReferences(m_bench.askToOpen(tr("Add References"), readableFilter(), true));
}

bool FileActions::addReferences(const QStringList& paths)
{
    std::vector<Reference> references;
    for (const QString& path : paths)
        tryTask(&m_bench.window, tr("Reading a reference…"), tr("The reference could not be added."),
                [&](const Progress&) { references.push_back(loadReference(toPath(path), m_bench.document.piece())); });
    const bool all = std::ssize(references) == paths.size();
    Editor(m_bench.document).addReferences(std::move(references));
    return all;
}

QString FileActions::suggestedName() const
{
    return m_bench.document.origin().name;
}

QString FileActions::suggestedNameOfVersion() const
{
    const Content& content = m_bench.document.content();
    return suggestedName() +
           (content.versions.size() > 1 ? " (" + toQt(content.versions[content.version].name) + ')' : QString());
}

bool FileActions::save(bool askForName)
{
    QString path = m_bench.document.origin().projectFile;
    askForName = askForName || !path.endsWith(".pollex", Qt::CaseInsensitive);
    const auto answer = askForName ? QMessageBox::No : askIfChangedOnDisk();
    if (answer == QMessageBox::Cancel)
        return false;
    if (answer == QMessageBox::No)
        path = m_bench.askToSave(tr("Save Project"), suggestedName(), {tr("Pollex project (*.pollex)")});
    return !path.isEmpty() && saveProject(path);
}

/// Yes to write over the project's file, and No to save under another name.
QMessageBox::StandardButton FileActions::askIfChangedOnDisk()
{
    const Document::Origin& origin = m_bench.document.origin();
    if (const QString digest = digestOf(origin.projectFile); digest.isEmpty() || digest == origin.projectDigest)
        return QMessageBox::Yes;
    return ask(&m_bench.window, QMessageBox::Warning,
               tr("%1 has changed on disk since it was opened or saved here.").arg(origin.projectFile),
               tr("If you overwrite it, those changes are lost."),
               {QMessageBox::No, QMessageBox::Yes, QMessageBox::Cancel}, {tr("Save &As…"), tr("&Overwrite")});
}

bool FileActions::saveProject(const QString& path)
{
    emit aboutToSave();
    const Document::Snapshot snapshot = m_bench.document.snapshot();
    if (!tryTask(&m_bench.window, tr("Saving…"),
                 tr("The project was not saved. An older file of that name is unharmed."),
                 [&](const Progress& progress) { saveScore(toPath(path), snapshot(progress.stop)); }))
        return false;
    m_bench.document.markSaved(path, digestOf(path));
    m_bench.hint(tr("Saved %1").arg(path));
    rememberRecent(path);
    return true;
}

void FileActions::askToExport(bool essentialOnly)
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
    if (const QString path =
            m_bench.askToSave(tr("Export Fingering"), tr("%1-fingered").arg(suggestedNameOfVersion()), filters);
        !path.isEmpty())
        exportScore(path, essentialOnly, wantsRepeatsPlayed(m_bench, path));
}

bool FileActions::exportScore(const QString& path, bool essentialOnly, bool unfolded)
{
    const Document::Snapshot snapshot = m_bench.document.snapshot();
    const bool withWords = m_withWords->isChecked() &&
                           QStringList{"musicxml", "xml", "mxl", "pdf"}.contains(QFileInfo(path).suffix().toLower());
    const bool done =
        tryTask(&m_bench.window, tr("Exporting…"), tr("Nothing was exported. An older file of that name is unharmed."),
                [&](const Progress& progress) {
                    Score score = snapshot(progress.stop);
                    if (essentialOnly)
                        score.fingering = fingersToPrint(
                            score,
                            {.fingers = PrintedFingers::Essential,
                             .density = stored::viewDensity.in(score.settings).value_or(Density::Edition)},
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

void FileActions::engrave()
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
    if (const QString path = m_bench.askToSave(tr("Engrave"), suggestedName(), {tr("PDF (*.pdf)")}); !path.isEmpty())
        exportScore(path, answer == QMessageBox::Yes);
}

void FileActions::showHandoutDialog()
{
    HandoutDialog dialog(m_bench.document, &m_bench.window);
    connect(&dialog, &HandoutDialog::exportRequested, this, [&] {
        const QString path = m_bench.askToSave(tr("Export Handout"), suggestedNameOfVersion(),
                                               {tr("PDF (*.pdf)"), tr("SVG (*.svg)"), tr("PNG (*.png)")});
        if (!path.isEmpty() && dialog.exportTo(path)) {
            m_bench.hint(tr("Exported %1").arg(path));
            dialog.accept();
        }
    });
    dialog.exec();
}

bool FileActions::mayDiscard()
{
    emit aboutToSave();
    if (!m_bench.document.isModified())
        return true;
    const auto answer =
        ask(&m_bench.window, QMessageBox::Warning, tr("Save the changes to “%1” as a project?").arg(suggestedName()),
            {}, {QMessageBox::Save, QMessageBox::Discard, QMessageBox::Cancel});
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save(false));
}

bool FileActions::offerRecovery()
{
    for (const RecoveryFile& file : RecoveryFile::orphans(Autosave::ending)) {
        std::pair<Score, Document::Origin> work;
        std::optional<RecoveryFile> journal;
        if (!tryTask(&m_bench.window, tr("Looking for unsaved work…"),
                     tr("Unsaved work was found, but cannot be read."), [&](const Progress&) {
                         work = Autosave::recover(file);
                         journal =
                             PracticeLog::recover(std::exchange(work.second.practiceJournal, {}), work.first.takes);
                     })) {
            QFile::rename(file.path(), file.path() + ".unreadable");
            continue;
        }
        const auto answer = ask(&m_bench.window, QMessageBox::Question,
                                tr("Pollex ended with unsaved changes to “%1”. Open them?").arg(work.second.name),
                                tr("If you ignore them, they are offered again at the next start."),
                                {QMessageBox::Open, QMessageBox::Discard, QMessageBox::Ignore});
        if (answer == QMessageBox::Open)
            m_bench.document.reset(std::move(work.first), work.second);
        if (answer == QMessageBox::Discard || (answer == QMessageBox::Open && m_autosave.saveNow())) {
            file.discard();
            if (journal)
                journal->discard();
        }
        if (answer == QMessageBox::Open)
            return true;
    }
    return false;
}

} // namespace pollex
