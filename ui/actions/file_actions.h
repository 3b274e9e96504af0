#pragma once

#include "ui/actions/export_actions.h"
#include "ui/actions/pupil_actions.h"
#include "ui/actions/score_actions.h"
#include "ui/actions/workbench.h"
#include "ui/document/autosave.h"

#include <QMessageBox>

namespace pollex {

/// The File menu: opening and saving, and never losing work on the way.
class FileActions : public QObject {
    Q_OBJECT

public:
    explicit FileActions(const Workbench& bench);

    // Each tells the user what went wrong, and returns whether it was done. None asks about unsaved work.
    /// Where a project lies beside a score, the user may take that instead.
    bool open(const QString& path);
    void showSample(const std::string& name);
    bool addReferences(const QStringList& paths);
    bool saveProject(const QString& path);

    void askForExercises();
    void askForReferences();
    void askToOpenPiece();

    /// Opens the piece that was open last, if it is still there.
    bool reopenLast();

    /// Asks what is to become of unsaved work. Returns false where the user wants to go on with it.
    [[nodiscard]] bool mayDiscard();

    /// Offers the work of a program that was killed. Returns whether some was brought back.
    bool offerRecovery();

    [[nodiscard]] Autosave& autosave() { return m_autosave; }
    [[nodiscard]] PupilActions& pupils() { return *m_pupils; }
    [[nodiscard]] ScoreActions& scores() { return *m_scores; }
    [[nodiscard]] ExportActions& exports() { return *m_exports; }

signals:
    /// The last moment to put something into the document that is to be saved or given up with it.
    void aboutToSave();
    void closed();
    void movedNotesRequested();

private:
    [[nodiscard]] std::optional<Score> read(const QString& path, const std::vector<std::size_t>& wanted);
    bool load(const QString& path, const std::vector<std::size_t>& tracks = {});
    bool loadPicture(const QString& path);
    void tellOfImport(const QString& name, const QStringList& remarks);
    void chooseTracks();
    bool save(bool askForName);
    [[nodiscard]] QMessageBox::StandardButton askIfChangedOnDisk();
    [[nodiscard]] QString askForProjectName() const;
    void fillRecentMenu();

    Workbench m_bench;
    Autosave m_autosave;
    QMenu& m_menu;
    QMenu* m_recent;
    ScoreActions* m_scores;
    PupilActions* m_pupils;
    ExportActions* m_exports;
    std::vector<Track> m_tracks; ///< Of the file that was opened last.
};

} // namespace pollex
