#pragma once

#include <QAction>
#include <QMenu>

#include <functional>

class QMainWindow;
class QToolBar;

namespace pollex {

class Banner;
class Document;
class Transport;
class Views;

/// The parts of the window that its groups of actions work on.
struct Workbench {
    QMainWindow& window;
    QToolBar& toolBar;
    Document& document;
    Transport& transport;
    Views& views;
    Banner& banner;

    /// Says something in the status bar for a few seconds.
    void hint(const QString& text) const;

    /// Disables these while a take stands in for the document.
    void disableWhileRecording(const QList<QAction*>& actions) const;
    /// Adds a menu to the menu bar.
    [[nodiscard]] QMenu& addMenu(const QString& title) const;

    /// Asks for a file with the system's dialog, starting in the folder last used. Empty if the user cancels.
    [[nodiscard]] QStringList askToOpen(const QString& title, const QString& filter, bool several = false) const;

    /// `filters` are like "PIG (*.txt)". The result ends as the chosen one asks, unless it ends like another.
    [[nodiscard]] QString askToSave(const QString& title, const QString& name, const QStringList& filters) const;
};

/// `name` is the action's object name, and that of its icon if there is one.
QAction* addCommand(QMenu& menu, const char* name, const QString& text, const QList<QKeySequence>& keys,
                    const std::function<void()>& run);

/// A command that is on or off.
QAction* addSwitch(QMenu& menu, const char* name, const QString& text, const QList<QKeySequence>& keys,
                   const std::function<void(bool)>& run);

/// A switch that the settings file remembers under `key`, whose last part is its name. It is off at first.
QAction* addRememberedSwitch(QMenu& menu, const QString& key, const QString& text,
                             const std::function<void(bool)>& apply = {});
/// Commands of which one is on, named `name` and their place from 0. `choose` gets that place.
QActionGroup* addChoices(QMenu& menu, const char* name, const QStringList& texts, int chosen,
                         const std::function<void(int)>& choose);

} // namespace pollex
