#include "ui/window/view_actions.h"

#include "ui/document/document.h"
#include "ui/document/qt_text.h"
#include "ui/roll/roll_view.h"

#include <QActionGroup>
#include <QApplication>
#include <QSettings>
#include <QToolBar>

namespace pollex {
namespace {

void applyTheme(const QString& name)
{
    if (name == "system")
        return QApplication::setPalette(QPalette());
    const bool dark = name == "dark";
    const Theme theme = dark ? Theme::dark() : Theme::light();
    QPalette palette(dark ? QColor(0x363a41) : QColor(0xefefef), dark ? QColor(0x2b2e34) : QColor(0xefefef));
    palette.setColor(QPalette::Base, theme.background);
    palette.setColor(QPalette::AlternateBase, theme.lane);
    palette.setColor(QPalette::Highlight, QColor(0x2f72d6));
    palette.setColor(QPalette::HighlightedText, Qt::white);
    palette.setColor(QPalette::Link, theme.selectedModel);
    palette.setColor(QPalette::PlaceholderText, theme.faintInk);
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText}) {
        palette.setColor(role, theme.ink);
        palette.setColor(QPalette::Disabled, role, theme.line);
    }
    QApplication::setPalette(palette);
}

/// A choice that is stored by the names in `values`: in the settings and, if `inProjects`, in the document.
void addStoredChoice(const Workbench& bench, QMenu& menu, const char* key, const QStringList& values,
                     const QStringList& texts, bool inProjects, const std::function<void(int)>& apply)
{
    const int remembered =
        static_cast<int>(std::max<qsizetype>(0, values.indexOf(QSettings().value(QString("view/") + key).toString())));
    const std::string projectKey = std::string("view.") + key;
    const auto keepInProject = [=, &document = bench.document](int place) {
        ProjectSettings settings = document.settings();
        settings.window[projectKey] = values[place].toStdString();
        if (inProjects)
            document.setSettings(settings);
    };
    QActionGroup* group = addChoices(menu, key, texts, remembered, [=](int place) {
        QSettings().setValue(QString("view/") + key, values[place]);
        keepInProject(place);
        apply(place);
    });
    if (remembered > 0)
        apply(remembered);
    QObject::connect(&bench.document, &Document::wasReset, group, [=, &document = bench.document] {
        const auto& stored = document.settings().window;
        if (const auto found = stored.find(projectKey); found != stored.end() && values.contains(toQt(found->second))) {
            const auto place = static_cast<int>(values.indexOf(toQt(found->second)));
            group->actions()[place]->setChecked(true);
            apply(place);
        }
        keepInProject(static_cast<int>(group->actions().indexOf(group->checkedAction())));
    });
}

} // namespace

QMenu& addViewActions(const Workbench& bench)
{
    RollView& view = bench.view;
    QMenu& menu = bench.addMenu(QObject::tr("&View"));
    addCommand(menu, "zoomIn", QObject::tr("Zoom &In"), {QKeySequence::ZoomIn, QObject::tr("Ctrl+=")},
               [&] { view.zoom(1.4); });
    addCommand(menu, "zoomOut", QObject::tr("Zoom &Out"), {QKeySequence::ZoomOut}, [&] { view.zoom(1 / 1.4); });
    addCommand(menu, "zoomFit", QObject::tr("&Whole Piece"), {QObject::tr("Ctrl+9")}, [&] { view.zoomToFit(); });
    bench.toolBar.addActions(menu.actions());
    bench.toolBar.addSeparator();
    addCommand(menu, "zoomRead", QObject::tr("&Reading Size"), {QObject::tr("Ctrl+0")}, [&] { view.zoomToRead(); });
    menu.addSeparator();
    addStoredChoice(bench, menu, "axis", {"staff", "keyboard"},
                    {QObject::tr("Grand &Staff"), QObject::tr("&Keyboard Axis")}, true, [&](int place) {
                        RollOptions options = view.options();
                        options.axis = static_cast<PitchAxis>(place);
                        view.setOptions(options);
                    });
    menu.addSeparator();
    addStoredChoice(bench, menu, "lanes", {"circles", "bars", "none"},
                    {QObject::tr("Lanes with &Circles"), QObject::tr("Lanes with &Bars"), QObject::tr("&No Lanes")},
                    true, [&](int place) {
                        RollOptions options = view.options();
                        options.lanes = static_cast<LaneMode>(place);
                        view.setOptions(options);
                    });
    menu.addSeparator();
    const QStringList themes{"system", "light", "dark"};
    addStoredChoice(bench, *menu.addMenu(QObject::tr("&Theme")), "theme", themes,
                    {QObject::tr("&System"), QObject::tr("&Light"), QObject::tr("&Dark")}, false,
                    [=](int place) { applyTheme(themes[place]); });
    return menu;
}

} // namespace pollex
