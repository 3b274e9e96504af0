#include "ui/window/workbench.h"

#include "ui/document/transport.h"
#include "ui/panels/widgets.h"
#include "ui/window/icons.h"

#include <QActionGroup>
#include <QApplication>
#include <QFileDialog>
#include <QMainWindow>
#include <QMenuBar>
#include <QSettings>
#include <QStatusBar>

namespace pollex {
namespace {

constexpr auto folderKey = "files/folder";

QStringList runDialog(QFileDialog& dialog)
{
    QSettings settings;
    if (settings.contains(folderKey))
        dialog.setDirectory(settings.value(folderKey).toString());
    if (dialog.exec() != QDialog::Accepted || dialog.selectedFiles().isEmpty())
        return {};
    settings.setValue(folderKey, QFileInfo(dialog.selectedFiles().front()).absolutePath());
    return dialog.selectedFiles();
}

} // namespace

void Workbench::hint(const QString& text) const
{
    window.statusBar()->showMessage(text, 6000);
}

void Workbench::disableWhileRecording(const QList<QAction*>& actions) const
{
    for (QAction* action : actions)
        QObject::connect(&transport, &Transport::modeChanged, action,
                         [action, &state = transport] { action->setDisabled(state.isRecording()); });
}

QMenu& Workbench::addMenu(const QString& title) const
{
    return *window.menuBar()->addMenu(title);
}

QStringList Workbench::askToOpen(const QString& title, const QString& filter, bool several) const
{
    QFileDialog dialog(&window, title, {}, filter + ";;" + QObject::tr("All files (*)"));
    dialog.setFileMode(several ? QFileDialog::ExistingFiles : QFileDialog::ExistingFile);
    return runDialog(dialog);
}

QString Workbench::askToSave(const QString& title, const QString& name, const QStringList& filters) const
{
    QWidget* parent = QApplication::activeModalWidget() != nullptr ? QApplication::activeModalWidget() : &window;
    QFileDialog dialog(parent, title);
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setNameFilters(filters);
    const auto endingOf = [](const QString& filter) { return filter.section("*.", 1, 1).remove(')').trimmed(); };
    dialog.selectFile(QString(name).replace('/', '-').remove(':') + '.' + endingOf(filters.front()));
    QString path = runDialog(dialog).value(0);
    const QString pattern = "*." + QFileInfo(path).suffix().toLower();
    if (path.isEmpty() || filters.join(' ').replace('(', ' ').replace(')', ' ').split(' ').contains(pattern))
        return path;
    path += '.' + endingOf(dialog.selectedNameFilter());
    const bool agreed =
        !QFileInfo::exists(path) || ask(parent, QMessageBox::Question, QObject::tr("Replace %1?").arg(path), {},
                                        {QMessageBox::Cancel, QMessageBox::Yes}) == QMessageBox::Yes;
    return agreed ? path : QString();
}

QAction* addCommand(QMenu& menu, const char* name, const QString& text, const QList<QKeySequence>& keys,
                    const std::function<void()>& run)
{
    QAction* action = menu.addAction(icon(name), text);
    action->setObjectName(name);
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

QAction* addRememberedSwitch(QMenu& menu, const QString& key, const QString& text,
                             const std::function<void(bool)>& apply)
{
    QAction* action =
        addSwitch(menu, qPrintable(key.section('/', -1)), text, {}, [key](bool on) { QSettings().setValue(key, on); });
    if (apply)
        QObject::connect(action, &QAction::toggled, action, apply);
    action->setChecked(QSettings().value(key).toBool());
    return action;
}

QActionGroup* addChoices(QMenu& menu, const char* name, const QStringList& texts, int chosen,
                         const std::function<void(int)>& choose)
{
    auto* group = new QActionGroup(&menu);
    for (int place = 0; place < texts.size(); ++place) {
        QAction* action = addSwitch(menu, (name + QByteArray::number(place)).constData(), texts[place], {},
                                    [=](bool) { choose(place); });
        group->addAction(action)->setChecked(place == chosen);
    }
    return group;
}

} // namespace pollex
