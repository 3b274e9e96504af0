#include "ui/actions/file_actions.h"

#include "core/formats/formats.h"
#include "core/formats/outside/audiveris.h"
#include "core/support/files.h"
#include "core/support/zip.h"
#include "ui/actions/file_places.h"
#include "ui/actions/overwriting.h"
#include "ui/document/editor.h"
#include "ui/document/opening.h"
#include "ui/document/qt_text.h"
#include "ui/document/transport.h"
#include "ui/panels/banner.h"
#include "ui/panels/dialogs/exercise_dialog.h"
#include "ui/panels/dialogs/task.h"
#include "ui/panels/dialogs/tracks_dialog.h"
#include "ui/panels/widgets.h"
#include "ui/practice/practice_log.h"

#include <QDir>
#include <QFileInfo>
#include <QMainWindow>
#include <QToolBar>

#include <QInputDialog>
#include <utility>

namespace pollex {
namespace {

bool isPicture(const QString& path)
{
    QFile file(path);
    return QFileInfo(path).isFile() && file.open(QIODevice::ReadOnly) &&
           !pictureEnding(file.read(16).toStdString()).empty();
}

void rememberRecent(UserSettings& settings, const QString& path)
{
    constexpr qsizetype mostRecent = 10;
    QStringList recent = QStringList(QFileInfo(path).absoluteFilePath()) + settings.recentFiles.get();
    recent.removeDuplicates();
    settings.recentFiles.set(recent.mid(0, mostRecent));
    settings.lastPiece.set(recent.front());
}

/// Where Save would propose to put the project of a score.
QString projectBeside(const QString& path)
{
    const QFileInfo file(path);
    return file.dir().absoluteFilePath(file.completeBaseName() + ".pollex");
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
        m_bench.settings.lastPiece.forget();
        emit closed();
    }));
    addCommand(m_menu, "newExercise", tr("&New Exercise…"), {QKeySequence::New}, [this] { askForExercises(); });
    tools.addAction(addCommand(m_menu, "open", tr("&Open…"), {QKeySequence::Open}, [this] { askToOpenPiece(); }));
    m_recent = m_menu.addMenu(tr("Open &Recent"));
    connect(&m_menu, &QMenu::aboutToShow, this, &FileActions::fillRecentMenu);
    QMenu* samples = m_menu.addMenu(tr("Open Sa&mple"));
    for (const std::string& name : sampleNames())
        addCommand(*samples, "sample", toQt(name), {}, [this, name] {
            if (mayDiscard())
                showSample(name);
        });
    m_scores = new ScoreActions(bench, m_menu, this);
    addCommand(m_menu, "tracks", tr("Choose &Tracks…"), {}, [this] { chooseTracks(); });
    addCommand(m_menu, "addReference", tr("Add Re&ferences…"), {tr("Ctrl+Shift+O")}, [this] { askForReferences(); });
    m_menu.addSeparator();
    tools.addAction(addCommand(m_menu, "save", tr("&Save Project"), {QKeySequence::Save}, [this] { save(false); }));
    addCommand(m_menu, "saveAs", tr("Save Project &As…"), {tr("Ctrl+Shift+S")}, [this] { save(true); });
    m_menu.addSeparator();
    m_pupils = new PupilActions(bench, m_menu, this);
    m_exports = new ExportActions(bench, m_menu, this);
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

bool FileActions::reopenLast()
{
    // Taken away first, so that a file which brings the program down is not tried at every start.
    const QString last = m_bench.settings.lastPiece.get();
    m_bench.settings.lastPiece.forget();
    if (std::ranges::count(sampleNames(), last.toStdString()) == 0)
        return QFileInfo(last).isFile() && open(last);
    showSample(last.toStdString());
    return true;
}

void FileActions::fillRecentMenu()
{
    m_recent->clear();
    for (const QString& path : m_bench.settings.recentFiles.get())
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

bool FileActions::open(const QString& path)
{
    const QString project = projectBeside(path);
    if (path.endsWith(".pollex", Qt::CaseInsensitive) || !QFileInfo(project).isFile())
        return load(path);
    const auto answer =
        ask(&m_bench.window, QMessageBox::Question,
            tr("You have saved your work on this piece as “%1”. Open that?").arg(QFileInfo(project).fileName()),
            describeWorkIn(project), {QMessageBox::Yes, QMessageBox::No, QMessageBox::Cancel},
            {tr("Open the &Project"), tr("Start &Afresh")});
    return answer != QMessageBox::Cancel && load(answer == QMessageBox::Yes ? project : path);
}

/// The movements become files, so that none is lost and none has to be read again.
bool FileActions::loadPicture(const QString& path)
{
    const QFileInfo picture(path);
    QStringList files;
    QStringList remarks;
    if (!tryTask(&m_bench.window, tr("Reading the notes of %1…").arg(picture.fileName()),
                 tr("The file could not be opened."), [&](const Progress& progress) {
                     const std::string bytes = readFile(toPath(path));
                     const Recognition read = naming(toPath(path), [&] { return recognise(bytes, progress); });
                     std::ranges::transform(read.warnings, std::back_inserter(remarks), toQt);
                     for (const std::string& movement : read.movements)
                         files << writeBeside(
                             path,
                             read.movements.size() == 1
                                 ? picture.completeBaseName()
                                 : tr("%1, movement %2").arg(picture.completeBaseName()).arg(files.size() + 1),
                             isZip(movement) ? ".mxl" : ".musicxml", movement);
                 }))
        return false;
    QStringList names;
    for (const QString& file : files)
        names << QFileInfo(file).fileName();
    bool chosen = true;
    const QString name =
        names.size() == 1 ? names.front()
                          : QInputDialog::getItem(&m_bench.window, tr("Movements"),
                                                  tr("Each movement is now a file. Open:"), names, 0, false, &chosen);
    if (!chosen || !load(files[names.indexOf(name)]))
        return false;
    m_scores->offerMending(QStringList{
        tr("In %1, %2.").arg(picture.fileName(), remarks.join("; ")),
        tr("They are saved as %1.").arg(QDir::toNativeSeparators(files[names.indexOf(name)])), m_bench.banner.text()}
                               .join(' ')
                               .trimmed());
    return true;
}

bool FileActions::load(const QString& path, const std::vector<std::size_t>& tracks)
{
    if (isPicture(path))
        return loadPicture(path);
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
    rememberRecent(m_bench.settings, path);
    return true;
}

void FileActions::tellOfImport(const QString& name, const QStringList& remarks)
{
    if (remarks.isEmpty())
        return;
    Banner& banner = m_bench.banner;
    const QString text = tr("In %1, %2.").arg(name, remarks.join("; "));
    if (!std::ranges::all_of(m_tracks, &Track::chosen))
        banner.tell(text, tr("Choose Tracks…"), [this] { chooseTracks(); });
    else if (std::ranges::any_of(m_bench.document.notes(),
                                 [](const Note& note) { return note.marks.has(NoteMark::OffStaff); }))
        banner.tell(text, tr("Go Through the Moved Notes"), [this] {
            emit movedNotesRequested();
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
        load(path, chosen);
}

void FileActions::showSample(const std::string& name)
{
    m_bench.banner.hide();
    m_bench.document.reset(openSample(name), {toQt(name)});
    m_bench.settings.lastPiece.set(toQt(name));
}

void FileActions::askForExercises()
{
    ExerciseDialog dialog(&m_bench.window);
    if (dialog.exec() != QDialog::Accepted || !mayDiscard())
        return;
    Score score = writeExercises(dialog.exercises());
    const QString name = toQt(score.piece.title);
    m_bench.banner.hide();
    m_bench.document.reset(std::move(score), {name});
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
                [&](const Progress&) {
                    Reference reference = loadReference(toPath(path), m_bench.document.piece());
                    // Files of one name differ by their folders.
                    const auto isNamesake = [&](const QString& other) {
                        return QFileInfo(other).completeBaseName() == QFileInfo(path).completeBaseName();
                    };
                    if (std::ranges::count_if(paths, isNamesake) > 1 ||
                        std::ranges::count(m_bench.document.content().references, reference.name, &Reference::name) > 0)
                        reference.name.insert(0, QFileInfo(path).absoluteDir().dirName().toStdString() + '/');
                    references.push_back(std::move(reference));
                });
    const bool all = std::ssize(references) == paths.size();
    Editor(m_bench.document).addReferences(std::move(references));
    return all;
}

/// Beside the piece's file, and under a name that no other project has.
QString FileActions::askForProjectName() const
{
    const Document::Origin& origin = m_bench.document.origin();
    const QString home = origin.projectFile.isEmpty() ? origin.sourceFile : origin.projectFile;
    const QDir folder(home.isEmpty() ? m_bench.settings.folder.get() : QFileInfo(home).absolutePath());
    QString name = origin.name;
    for (int number = 2; folder.exists(name + ".pollex"); ++number)
        name = origin.name + ' ' + QString::number(number);
    return m_bench.askToSave(tr("Save Project"), name, {tr("Pollex project (*.pollex)")}, folder.absolutePath());
}

bool FileActions::save(bool askForName)
{
    QString path = m_bench.document.origin().projectFile;
    askForName = askForName || !path.endsWith(".pollex", Qt::CaseInsensitive);
    const auto answer = askForName ? QMessageBox::No : askIfChangedOnDisk();
    if (answer == QMessageBox::Cancel)
        return false;
    if (answer == QMessageBox::No)
        path = askForProjectName();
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
               describeWorkIn(origin.projectFile) + ' ' + tr("If you overwrite it, its changes are lost."),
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
    rememberRecent(m_bench.settings, path);
    return true;
}

bool FileActions::mayDiscard()
{
    emit aboutToSave();
    if (!m_bench.document.isModified())
        return true;
    const auto answer = ask(&m_bench.window, QMessageBox::Warning,
                            tr("Save the changes to “%1” as a project?").arg(m_bench.document.origin().name), {},
                            {QMessageBox::Save, QMessageBox::Discard, QMessageBox::Cancel});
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
