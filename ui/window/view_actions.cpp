#include "ui/window/view_actions.h"

#include "ui/document/document.h"
#include "ui/document/qt_text.h"
#include "ui/roll/roll_view.h"
#include "ui/score/score_view.h"
#include "ui/window/views.h"

#include <QActionGroup>
#include <QApplication>
#include <QSettings>
#include <QToolBar>

namespace pollex {
namespace {

constexpr stored::Choice<Views::Shown, 3> viewShown{{"view.shown"}, {"both", "score", "roll"}};

enum class Look : std::uint8_t { System, Light, Dark };
constexpr stored::Choice<Look, 3> viewTheme{{"view.theme"}, {"system", "light", "dark"}};

void applyTheme(Look look)
{
    if (look == Look::System)
        return QApplication::setPalette(QPalette());
    const bool dark = look == Look::Dark;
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

/// Commands for a choice that the settings file remembers, with a slash for the dot of its key.
template <typename T, std::size_t Count>
QActionGroup* addRememberedChoice(QMenu& menu, const stored::Choice<T, Count>& choice, const QStringList& texts,
                                  const std::function<void(std::type_identity_t<T>)>& apply)
{
    const QString key = toQt(choice.text.key).replace('.', '/');
    const T remembered = choice.named(QSettings().value(key).toString().toStdString()).value_or(T());
    if (remembered != T())
        apply(remembered);
    return addChoices(menu, qPrintable(key.section('/', 1)), texts, static_cast<int>(remembered), [=](int place) {
        QSettings().setValue(key, toQt(choice.nameOf(static_cast<T>(place))));
        apply(static_cast<T>(place));
    });
}

/// The same for an option of the roll, which a project keeps too.
template <typename T, std::size_t Count>
void addRollChoice(const Workbench& bench, QMenu& menu, const stored::Choice<T, Count>& choice, T RollOptions::* option,
                   const QStringList& texts)
{
    const auto apply = [=](T value) {
        RollOptions options = bench.views.roll().options();
        options.*option = value;
        bench.views.roll().setOptions(options);
        ProjectSettings settings = bench.document.settings();
        choice.set(settings, value);
        bench.document.setSettings(settings);
    };
    QActionGroup* group = addRememberedChoice(menu, choice, texts, apply);
    QObject::connect(&bench.document, &Document::wasReset, group, [=] {
        const T value = choice.in(bench.document.settings()).value_or(bench.views.roll().options().*option);
        group->actions()[static_cast<int>(value)]->setChecked(true);
        apply(value);
    });
}

} // namespace

QMenu& addViewActions(const Workbench& bench)
{
    Views& views = bench.views;
    QMenu& menu = bench.addMenu(QObject::tr("&View"));
    addCommand(menu, "zoomIn", QObject::tr("Zoom &In"), {QKeySequence::ZoomIn, QObject::tr("Ctrl+=")},
               [&] { views.zoom(1.4); });
    addCommand(menu, "zoomOut", QObject::tr("Zoom &Out"), {QKeySequence::ZoomOut}, [&] { views.zoom(1 / 1.4); });
    addCommand(menu, "zoomFit", QObject::tr("&Whole Piece"), {QObject::tr("Ctrl+9")},
               [&] { views.roll().zoomToFit(); });
    bench.toolBar.addActions(menu.actions());
    bench.toolBar.addSeparator();
    addCommand(menu, "zoomRead", QObject::tr("&Reading Size"), {QObject::tr("Ctrl+0")}, [&] {
        views.roll().zoomToRead();
        views.score().zoomToRead();
    });
    menu.addSeparator();
    const QList<QAction*> shown =
        addRememberedChoice(menu, viewShown,
                            {QObject::tr("Score &and Roll"), QObject::tr("Scor&e"), QObject::tr("Ro&ll")},
                            [&](Views::Shown value) { views.setShown(value); })
            ->actions();
    for (int number = 0; QAction * action : shown)
        action->setShortcut(QObject::tr("Ctrl+%1").arg(++number));
    addRememberedSwitch(menu, "view/beside", QObject::tr("Reference Besi&de the Score's Digits"),
                        [&](bool on) { views.score().setComparing(on); });
    menu.addSeparator();
    addRollChoice(bench, menu, stored::viewAxis, &RollOptions::axis,
                  {QObject::tr("Grand &Staff"), QObject::tr("&Keyboard Axis")});
    menu.addSeparator();
    addRollChoice(bench, menu, stored::viewLanes, &RollOptions::lanes,
                  {QObject::tr("Lanes with &Circles"), QObject::tr("Lanes with &Bars"), QObject::tr("&No Lanes")});
    menu.addSeparator();
    addRememberedChoice(*menu.addMenu(QObject::tr("&Theme")), viewTheme,
                        {QObject::tr("&System"), QObject::tr("&Light"), QObject::tr("&Dark")}, applyTheme);
    return menu;
}

} // namespace pollex
