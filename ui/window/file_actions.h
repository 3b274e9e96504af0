#pragma once

#include "ui/document/autosave.h"
#include "ui/window/workbench.h"

#include <QMessageBox>

namespace pollex {

/// The File menu: opening, saving, exporting, and never losing work on the way.
class FileActions : public QObject {
    Q_OBJECT

public:
    explicit FileActions(const Workbench& bench);

    // Each tells the user what went wrong, and returns whether it was done. None asks about unsaved work.
    bool open(const QString& path, const std::vector<std::size_t>& tracks = {});
    void showSample(const std::string& name);
    bool addReferences(const QStringList& paths);
    bool saveProject(const QString& path);
    bool exportScore(const QString& path, bool essentialOnly = false, bool unfolded = false);

    void askForReferences();
    void askToOpenPiece();

    /// Newest first.
    [[nodiscard]] static QStringList recentFiles();
    /// Opens the piece that was open last, if it is still there.
    bool reopenLast();

    /// Asks what is to become of unsaved work. Returns false where the user wants to go on with it.
    [[nodiscard]] bool mayDiscard();

    /// Offers the work of a program that was killed. Returns whether some was brought back.
    bool offerRecovery();

    [[nodiscard]] Autosave& autosave() { return m_autosave; }

signals:
    /// The last moment to put something into the document that is to be saved or given up with it.
    void aboutToSave();
    void closed();

private:
    [[nodiscard]] std::optional<Score> read(const QString& path, const std::vector<std::size_t>& wanted);
    void tellOfImport(const QString& name, const QStringList& remarks);
    void chooseTracks();
    bool save(bool askForName);
    [[nodiscard]] QMessageBox::StandardButton askIfChangedOnDisk();
    void askToExport(bool essentialOnly);
    void engrave();
    void showHandoutDialog();
    void fillRecentMenu();
    [[nodiscard]] QString suggestedName() const;
    [[nodiscard]] QString suggestedNameOfVersion() const;

    Workbench m_bench;
    Autosave m_autosave;
    QMenu& m_menu;
    QMenu* m_recent;
    QAction* m_chooseTracks;
    QAction* m_withWords;
    std::vector<Track> m_tracks; ///< Of the file that was opened last.
};

} // namespace pollex
