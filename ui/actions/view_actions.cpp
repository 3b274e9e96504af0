#include "ui/actions/view_actions.h"

#include "ui/document/document.h"
#include "ui/document/qt_text.h"
#include "ui/panels/views.h"
#include "ui/roll/roll_view.h"
#include "ui/score/score_view.h"

#include <QActionGroup>
#include <QApplication>
#include <QToolBar>

namespace pollex {
namespace {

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

/// An option of the roll, which is remembered for the user, and which a project keeps too.
template <typename T>
void addRollChoices(const Workbench& bench, QMenu& menu, Setting<T>& setting, std::optional<T> ViewChoices::* ofProject,
                    T RollOptions::* option, std::vector<typename Choices<T>::Choice> entries)
{
    auto* choices = new Choices<T>(menu, std::move(entries), setting);
    const auto apply = [=](T value) {
        RollOptions options = bench.views.roll().options();
        options.*option = value;
        bench.views.roll().setOptions(options);
        ProjectChoices settings = bench.document.settings();
        settings.view.*ofProject = value;
        bench.document.setSettings(settings);
        choices->check(value);
    };
    setting.observe(choices, apply);
    QObject::connect(&bench.document, &Document::wasReset, choices, [=] {
        apply((bench.document.settings().view.*ofProject).value_or(bench.views.roll().options().*option));
    });
}

void addNameChoices(const Workbench& bench, QMenu& menu)
{
    UserSettings& settings = bench.settings;
    new Choices<NamedNotes>(menu,
                            {{NamedNotes::None, "nameNone", QObject::tr("In the &Panels Only")},
                             {NamedNotes::All, "nameAll", QObject::tr("Beside &All Notes")},
                             {NamedNotes::RightHand, "nameRight", QObject::tr("Beside the &Right Hand's")},
                             {NamedNotes::LeftHand, "nameLeft", QObject::tr("Beside the &Left Hand's")}},
                            settings.namedNotes);
    menu.addSeparator();
    new Choices<Naming>(menu,
                        {{Naming::Letters, "letterNames", QObject::tr("L&etters: A B C")},
                         {Naming::German, "germanNames", QObject::tr("&German: A H C")},
                         {Naming::Solfege, "solfegeNames", QObject::tr("&Solfège: la si do")}},
                        settings.naming);
    const auto apply = [bench](auto /*value*/) { bench.document.setNames(bench.settings.names()); };
    settings.naming.observe(&menu, apply);
    settings.namedNotes.observe(&menu, apply);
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
    UserSettings& settings = bench.settings;
    new Choices<ShownViews>(menu,
                            {{ShownViews::Both, "showBoth", QObject::tr("Score &and Roll"), {QObject::tr("Ctrl+1")}},
                             {ShownViews::Score, "showScore", QObject::tr("Scor&e"), {QObject::tr("Ctrl+2")}},
                             {ShownViews::Roll, "showRoll", QObject::tr("Ro&ll"), {QObject::tr("Ctrl+3")}}},
                            settings.shown);
    addSwitch(menu, "beside", QObject::tr("Reference Besi&de the Score's Digits"), settings.referenceBeside);
    addNameChoices(bench, *menu.addMenu(QObject::tr("Note Na&mes")));
    menu.addSeparator();
    addRollChoices(bench, menu, settings.axis, &ViewChoices::axis, &RollOptions::axis,
                   {{PitchAxis::Staff, "staffAxis", QObject::tr("Grand &Staff")},
                    {PitchAxis::Keyboard, "keyboardAxis", QObject::tr("&Keyboard Axis")}});
    menu.addSeparator();
    addRollChoices(bench, menu, settings.lanes, &ViewChoices::lanes, &RollOptions::lanes,
                   {{LaneMode::Circles, "circleLanes", QObject::tr("Lanes with &Circles")},
                    {LaneMode::Bars, "barLanes", QObject::tr("Lanes with &Bars")},
                    {LaneMode::Hidden, "noLanes", QObject::tr("&No Lanes")}});
    menu.addSeparator();
    new Choices<Look>(*menu.addMenu(QObject::tr("&Theme")),
                      {{Look::System, "systemTheme", QObject::tr("&System")},
                       {Look::Light, "lightTheme", QObject::tr("&Light")},
                       {Look::Dark, "darkTheme", QObject::tr("&Dark")}},
                      settings.look);
    settings.look.observe(&menu, applyTheme);
    return menu;
}

} // namespace pollex
