#pragma once

#include "ui/actions/workbench.h"

#include <QFileSystemWatcher>
#include <QTimer>

namespace pollex {

/// The part of the File menu for a score that is changed in a notation program.
class ScoreActions : public QObject {
    Q_OBJECT

public:
    ScoreActions(const Workbench& bench, QMenu& menu, QObject* parent);

    /// Carries the document's work over to a changed score, once the user has seen what has no place in it.
    void updateFromFile(const QString& path);
    /// Says `text` in the banner, and offers the way to mend notes that this computer has.
    void offerMending(const QString& text);

private:
    void askToUpdate();
    void editInMuseScore();
    void offerUpdate();

    Workbench m_bench;
    QString m_copy; ///< What MuseScore has been given of this document.
    QString m_digest;
    QFileSystemWatcher m_watcher;
    QTimer m_settled;
};

} // namespace pollex
