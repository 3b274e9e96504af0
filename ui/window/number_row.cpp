#include "ui/window/number_row.h"

#include <QAction>
#include <QApplication>
#include <QKeyEvent>
#include <QWidget>

#include <algorithm>
#include <array>

namespace pollex {
namespace {

/// The digit that is printed at a key's place, whatever the layout makes of it.
std::optional<Qt::Key> digitAt(const QKeyEvent& event)
{
    // Platform: the codes of the keys 0 to 9.
#if defined(Q_OS_MACOS)
    constexpr std::array<quint32, 10> codes{29, 18, 19, 20, 21, 23, 22, 26, 28, 25};
    const quint32 code = event.nativeVirtualKey();
#elif defined(Q_OS_WIN)
    constexpr std::array<quint32, 10> codes{11, 2, 3, 4, 5, 6, 7, 8, 9, 10};
    const quint32 code = event.nativeScanCode();
#else
    constexpr std::array<quint32, 10> codes{19, 10, 11, 12, 13, 14, 15, 16, 17, 18};
    const quint32 code = event.nativeScanCode();
#endif
    const auto* found = std::ranges::find(codes, code);
    return found == codes.end() ? std::nullopt
                                : std::optional(static_cast<Qt::Key>(Qt::Key_0 + (found - codes.begin())));
}

} // namespace

NumberRow::NumberRow(QWidget& window) : QObject(&window), m_window(window)
{
    qApp->installEventFilter(this);
}

// A key press comes here only if no shortcut has taken it as it is.
bool NumberRow::eventFilter(QObject* watched, QEvent* event)
{
    const auto* widget = event->type() == QEvent::KeyPress ? qobject_cast<QWidget*>(watched) : nullptr;
    if (widget == nullptr || widget->window() != &m_window || widget->inherits("QLineEdit"))
        return false;
    const auto& press = *static_cast<QKeyEvent*>(event);
    const auto digit = digitAt(press);
    if (!digit)
        return false;
    for (QAction* action : m_window.findChildren<QAction*>()) {
        if (action->isEnabled() && action->shortcuts().contains(QKeySequence(press.modifiers() | *digit))) {
            action->trigger();
            return true;
        }
    }
    return false;
}

} // namespace pollex
