#pragma once

#include "tests/support/pieces.h"
#include "tests/support/sandbox.h"
#include "ui/score/engraving.h"
#include "ui/score/score_view.h"
#include "ui/window/main_window.h"

#include <QMessageBox>

#include <deque>

namespace pollex::test {

/// A base of `Window`, so that it acts before the window reads its settings.
struct FreshState {
    explicit FreshState(bool keepsState);
};

/// The real window, shown and active, driven by the events that a user would cause. Its functions throw where they
/// cannot do what is asked.
class Window : private FreshState, public MainWindow {
public:
    /// Unless `keepsState`, it starts with no recovery files and no settings.
    explicit Window(bool keepsState = false);

    /// A path in a folder that goes with the window.
    [[nodiscard]] QString path(const QString& name) const { return m_folder.filePath(name); }

    /// Writes the score to a file, opens that, and waits for the suggestions.
    void open(const Score& score, const QString& name = "piece.txt");
    void openXml(const std::string& xml);
    /// Waits for the suggestions and the trips.
    void settle();

    /// Keys as a menu shows them, with spaces between: "Right 1 Ctrl+Z".
    void press(const QString& keys);
    void trigger(const char* action);
    [[nodiscard]] ScoreView& score() { return views().score(); }
    /// Waits for the engraver.
    const ScoreLayout& engraved();

    // The mouse is on the score where that is shown, and else on the roll.
    [[nodiscard]] QWidget& pointedView();
    [[nodiscard]] QPoint headOf(std::size_t note);
    void click(std::size_t note, Qt::KeyboardModifiers modifiers = {});
    void drag(QPoint from, QPoint to);
    /// Picks an entry of the combo box with that accessible name, within `parent`.
    static void choose(QWidget& parent, const QString& name, const QString& entry);

    template <typename Widget>
    [[nodiscard]] static Widget& find(QWidget& parent, const QString& accessibleName)
    {
        for (Widget* widget : parent.findChildren<Widget*>())
            if (widget->accessibleName() == accessibleName)
                return *widget;
        throw std::runtime_error("no widget is called " + accessibleName.toStdString());
    }

    [[nodiscard]] std::string pins() { return fingersOf(document().content().pins); }
    [[nodiscard]] std::string working();

    // Each of these waits for the next modal dialog, but for progress dialogs.
    void onDialog(std::function<void(QDialog&)> handle) { m_handlers.push_back(std::move(handle)); }
    void answer(QMessageBox::StandardButton button);
    void answerText(const QString& text);
    void answerFile(const QString& path);

    /// Takes the dialogs that nothing waits for.
    std::function<void(QDialog&)> otherDialogs = &QDialog::reject;
    /// The text of the latest message box.
    QString lastMessage;

private:
    void awaitKeyboard();
    void serveDialog();

    QTemporaryDir m_folder;
    std::deque<std::function<void(QDialog&)>> m_handlers;
    QTimer m_watch;
};

[[nodiscard]] std::vector<ScoreSystem> systemsOf(const Score& score, const EngravingOptions& options = {});

} // namespace pollex::test
