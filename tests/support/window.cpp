#include "tests/support/window.h"

#include "core/formats/formats.h"
#include "core/support/files.h"
#include "ui/document/qt_text.h"

#include <QAbstractButton>
#include <QApplication>
#include <QComboBox>
#include <QFileDialog>
#include <QInputDialog>
#include <QLineEdit>
#include <QProgressDialog>
#include <QTest>

namespace pollex::test {
namespace {

void require(bool condition, const std::string& what)
{
    if (!condition)
        throw std::runtime_error(what);
}

} // namespace

FreshState::FreshState(bool keepsState)
{
    if (!keepsState)
        Sandbox::clear();
}

Window::Window(bool keepsState) : FreshState(keepsState)
{
    connect(&m_watch, &QTimer::timeout, this, &Window::serveDialog);
    m_watch.start(10);
    show();
    awaitKeyboard();
}

/// Offscreen, nothing gives it back after a dialog. Under Wayland, it comes some time after the window says it is
/// active.
void Window::awaitKeyboard()
{
    if (QApplication::activeWindow() != this)
        activateWindow();
    require(waitUntil([this] { return QApplication::activeWindow() == this; }, 10'000),
            "the window does not become active");
}

void Window::serveDialog()
{
    auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget());
    if (dialog == nullptr || qobject_cast<QProgressDialog*>(dialog) != nullptr || dialog->property("served").toBool())
        return;
    if (!m_handlers.empty() && QApplication::activeWindow() != dialog) // Keys would go to the window's shortcuts.
        return dialog->activateWindow();
    dialog->setProperty("served", true);
    if (const auto* box = qobject_cast<QMessageBox*>(dialog))
        lastMessage = box->text();
    if (m_handlers.empty())
        return otherDialogs(*dialog);
    // Not from this timer, which could then not serve a dialog that the handler opens.
    QTimer::singleShot(0, dialog, [dialog, handle = std::move(m_handlers.front())] { handle(*dialog); });
    m_handlers.pop_front();
}

void Window::answer(QMessageBox::StandardButton button)
{
    onDialog([button](QDialog& dialog) { dynamic_cast<QMessageBox&>(dialog).button(button)->click(); });
}

void Window::answerText(const QString& text)
{
    onDialog([text](QDialog& dialog) {
        dynamic_cast<QInputDialog&>(dialog).setTextValue(text);
        dialog.accept();
    });
}

void Window::answerFile(const QString& path)
{
    onDialog([path](QDialog& dialog) {
        dialog.findChild<QLineEdit*>("fileNameEdit")->setText(path);
        dialog.accept();
    });
}

void Window::open(const Score& score, const QString& name)
{
    saveScore(toPath(path(name)), score);
    require(files().open(path(name)), "the piece does not open");
    settle();
}

void Window::openXml(const std::string& xml)
{
    writeFileAtomically(toPath(path("piece.musicxml")), xml);
    require(files().open(path("piece.musicxml")), "the score does not open");
    settle();
}

void Window::settle()
{
    require(waitUntil([this] { return !document().isEstimating() && !document().takes().isBusy(); }),
            "the estimation does not end");
}

std::string Window::working()
{
    settle();
    return fingersOf(document().working());
}

void Window::press(const QString& keys)
{
    for (const QString& key : keys.split(' ')) {
        awaitKeyboard();
        QTest::keySequence(focusWidget(), QKeySequence(key));
    }
}

void Window::trigger(const char* action)
{
    auto* found = findChild<QAction*>(action);
    require(found != nullptr && found->isEnabled(), std::string("no enabled action is called ") + action);
    found->trigger();
}

const ScoreLayout& Window::engraved()
{
    QApplication::processEvents();
    require(waitUntil([this] { return !score().isEngraving(); }), "the engraving does not end");
    return score().scoreLayout();
}

QWidget& Window::pointedView()
{
    return score().isVisible() ? *score().viewport() : *roll().viewport();
}

QPoint Window::headOf(std::size_t note)
{
    if (!score().isVisible())
        return roll().rollGeometry().head(document().notes(), note).toPoint();
    const auto [system, box] = engraved().headOf(note).value();
    return score().transform().map(box.center() + engraved().shiftOf(system)).toPoint();
}

void Window::click(std::size_t note, Qt::KeyboardModifiers modifiers)
{
    QTest::mouseClick(&pointedView(), Qt::LeftButton, modifiers, headOf(note));
}

void Window::drag(QPoint from, QPoint to)
{
    QTest::mousePress(&pointedView(), Qt::LeftButton, {}, from);
    QTest::mouseMove(&pointedView(), to);
    QTest::mouseRelease(&pointedView(), Qt::LeftButton, {}, to);
}

void Window::choose(QWidget& parent, const QString& name, const QString& entry)
{
    auto& box = find<QComboBox>(parent, name);
    const int wanted = box.findText(entry);
    require(wanted >= 0, "there is no entry " + entry.toStdString());
    QWidget* focused = parent.window()->focusWidget();
    box.setFocus();
    for (int step = 0; step < box.count() && box.currentIndex() != wanted; ++step)
        QTest::keyClick(&box, box.currentIndex() < wanted ? Qt::Key_Down : Qt::Key_Up);
    require(box.currentIndex() == wanted, "the arrow keys do not reach " + entry.toStdString());
    if (focused != nullptr)
        focused->setFocus();
}

std::vector<ScoreSystem> systemsOf(const Score& score, const EngravingOptions& options)
{
    std::vector<ScoreSystem> all;
    const auto take = [&](std::vector<ScoreSystem> systems, bool anew) {
        all.resize(anew ? 0 : all.size());
        std::ranges::move(systems, std::back_inserter(all));
    };
    engrave(score, options, take, {});
    return all;
}

} // namespace pollex::test
