#include "ui/actions/menus.h"

#include "ui/view/icons.h"

namespace pollex {

QAction* addCommand(QMenu& menu, const char* name, const QString& text, const QList<QKeySequence>& keys,
                    const std::function<void()>& run)
{
    QAction* action = menu.addAction(icon(name), text);
    action->setObjectName(name);
    action->setMenuRole(QAction::NoRole); // macOS would guess one from the text.
    action->setShortcuts(keys);
    if (!keys.isEmpty())
        action->setToolTip(action->iconText() + " (" + keys.front().toString(QKeySequence::NativeText) + ")");
    if (run)
        QObject::connect(action, &QAction::triggered, action, run);
    return action;
}

QAction* addSwitch(QMenu& menu, const char* name, const QString& text, const QList<QKeySequence>& keys,
                   const std::function<void(bool)>& run)
{
    QAction* action = addCommand(menu, name, text, keys, {});
    action->setCheckable(true);
    QObject::connect(action, &QAction::triggered, action, run);
    return action;
}

QAction* addSwitch(QMenu& menu, const char* name, const QString& text, Setting<bool>& setting)
{
    QAction* action = addSwitch(menu, name, text, {}, [&setting](bool on) { setting.set(on); });
    setting.observe(action, [action](bool on) { action->setChecked(on); });
    return action;
}

} // namespace pollex
