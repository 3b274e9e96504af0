#include "ui/window/panels.h"

#include "ui/document/document.h"
#include "ui/document/transport.h"
#include "ui/panels/docks/comments_panel.h"
#include "ui/panels/docks/findings_panel.h"
#include "ui/panels/docks/fingering_panel.h"
#include "ui/panels/docks/models_panel.h"
#include "ui/panels/docks/practice_panel.h"
#include "ui/panels/docks/references_panel.h"
#include "ui/panels/docks/rhythm_panel.h"
#include "ui/panels/inspector.h"
#include "ui/panels/views.h"
#include "ui/panels/widgets.h"
#include "ui/roll/roll_view.h"

#include <QActionGroup>
#include <QApplication>
#include <QDataStream>
#include <QDockWidget>
#include <QMainWindow>
#include <QToolBar>
#include <QToolButton>

namespace pollex {
namespace {

bool mentions(const QByteArray& arrangement, const QDockWidget& dock)
{
    QByteArray name;
    QDataStream stream(&name, QIODevice::WriteOnly);
    stream << dock.objectName();
    return arrangement.contains(name);
}

} // namespace

Panels::Panels(const Workbench& bench, QMenu& viewMenu, QMenu& pupils)
    : QObject(&bench.window), inspector(new Inspector(bench.document)), findings(new FindingsPanel(bench.document)),
      references(new ReferencesPanel(bench.document)), comments(new CommentsPanel(bench.document)),
      practice(new PracticePanel(bench.document)), rhythm(new RhythmPanel(bench.document)), m_bench(bench)
{
    QMainWindow& window = bench.window;
    viewMenu.addSeparator();
    m_choices = new Choices<Layout>(
        viewMenu, {{Layout::Plain, "plainLayout", tr("Fin&gering")}, {Layout::Study, "studyLayout", tr("Stud&y")}},
        [this](Layout layout) {
            m_bench.settings.study.set(layout == Layout::Study);
            setLayout(layout);
        });
    m_choices->actions().front()->setToolTip(tr("Your own fingering, in plain words"));
    m_choices->actions().back()->setToolTip(tr("Models, references and match rates"));
    auto* gap = new QWidget;
    gap->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    bench.toolBar.addWidget(gap);
    bench.toolBar.addActions(m_choices->actions());

    QMenu& menu = *viewMenu.addMenu(tr("&Panels"));
    addCommand(menu, "nextPanel", tr("Go to the &Next Panel"), {tr("F6")}, [this] { focusNext(); });
    menu.addSeparator();
    const auto dock = [&](const char* name, const QString& title, QWidget* panel) {
        auto* added = m_docks.emplace_back(new QDockWidget(title, &window));
        added->setObjectName(name);
        added->setWidget(panel);
        window.addDockWidget(Qt::RightDockWidgetArea, added);
        menu.addAction(added->toggleViewAction());
        return added;
    };
    QDockWidget* top = dock("fingeringDock", tr("Fingering"), new FingeringPanel(bench.document, pupils));
    QDockWidget* rhythmDock = dock("rhythmDock", tr("Rhythm"), rhythm);
    window.tabifyDockWidget(top, rhythmDock);
    m_studyDocks = {
        dock("modelsDock", tr("Models"), scrolling(new ModelsPanel(bench.document, bench.settings.modelFiles))),
        dock("referencesDock", tr("References"), scrolling(references))};
    window.tabifyDockWidget(m_studyDocks[0], m_studyDocks[1]);
    QDockWidget* bottom = dock("inspectorDock", tr("Note"), scrolling(inspector));
    window.tabifyDockWidget(bottom, dock("findingsDock", tr("Unplayable"), scrolling(findings)));
    window.tabifyDockWidget(bottom, dock("commentsDock", tr("Comments"), scrolling(comments)));
    QDockWidget* practiceDock = dock("practiceDock", tr("Practice"), scrolling(practice));
    window.tabifyDockWidget(bottom, practiceDock);
    top->raise();
    m_studyDocks[0]->raise();
    bottom->raise();
    window.resizeDocks({top, m_studyDocks[0], bottom}, {120, 180, 480}, Qt::Vertical);
    window.resizeDocks({top}, {320}, Qt::Horizontal);
    menu.addAction(bench.toolBar.toggleViewAction());
    for (QToolButton* more : bench.toolBar.findChildren<QToolButton*>("qt_toolbar_ext_button"))
        more->setAccessibleName(tr("More tools"));

    const QByteArray arrangement = bench.settings.docks.get();
    window.restoreState(arrangement);
    // Earlier releases had fewer docks.
    for (const auto& [later, front] : {std::pair(practiceDock, bottom), {rhythmDock, top}}) {
        if (!arrangement.isEmpty() && !mentions(arrangement, *later)) {
            window.tabifyDockWidget(front, later);
            front->raise();
        }
    }
    setLayout(rememberedLayout());
    connect(&bench.document, &Document::wasReset, this, [this] {
        const bool isPigFile = m_bench.document.isFromPig() && !m_bench.document.origin().sourceFile.isEmpty();
        setLayout(isPigFile ? Layout::Study : rememberedLayout());
    });
    connect(&bench.transport, &Transport::modeChanged, this, [this] {
        for (QDockWidget* each : m_docks)
            each->setDisabled(m_bench.transport.isRecording());
    });
}

Panels::Layout Panels::rememberedLayout() const
{
    return m_bench.settings.study.get() ? Layout::Study : Layout::Plain;
}

void Panels::setLayout(Layout layout)
{
    m_layout = layout;
    m_choices->check(layout);
    RollOptions options = m_bench.views.roll().options();
    options.study = layout == Layout::Study;
    m_bench.views.roll().setOptions(options);
    arrange();
}

void Panels::setCovered(bool covered)
{
    m_covered = covered;
    arrange();
}

void Panels::arrange()
{
    QList<QWidget*> parts{&m_bench.toolBar};
    parts.append(QList<QWidget*>(m_docks.begin(), m_docks.end()));
    for (QDockWidget* dock : m_docks)
        if (!m_putAway.contains(dock) && !dock->visibleRegion().isEmpty())
            m_inFront << dock;
    QList<QWidget*> returned;
    for (QWidget* part : parts) {
        const bool unwanted = m_covered || (m_layout == Layout::Plain && m_studyDocks.contains(part)) ||
                              (part->isAncestorOf(rhythm) && !rhythm->applies());
        const bool closed = part->isHidden() && part->testAttribute(Qt::WA_WState_ExplicitShowHide);
        if (unwanted && !closed) {
            m_putAway << part;
            part->hide();
        } else if (!unwanted && m_putAway.removeAll(part) > 0) {
            part->show();
            returned.prepend(part);
        }
    }
    // Of each group of tabs, the one that was in front is so again, or else the first.
    for (QWidget* part : returned + m_inFront)
        part->raise();
    m_inFront.removeIf([this](const QWidget* dock) { return !m_putAway.contains(dock); });
}

/// What is saved is the fullest layout, from which the others follow.
void Panels::saveArrangement()
{
    const QList<QWidget*> away = std::exchange(m_putAway, {});
    for (QWidget* part : away)
        part->show();
    m_bench.settings.docks.set(m_bench.window.saveState());
    m_bench.settings.study.set(rememberedLayout() == Layout::Study);
    arrange();
}

void Panels::reveal(const QWidget& panel)
{
    for (QDockWidget* dock : m_docks) {
        if (dock->isAncestorOf(&panel)) {
            dock->show();
            dock->raise();
        }
    }
}

/// After the last, the keyboard goes back to the music.
void Panels::focusNext()
{
    const auto present = std::ranges::find_if(
        m_docks, [](const QDockWidget* dock) { return dock->isAncestorOf(QApplication::focusWidget()); });
    for (auto dock = present == m_docks.end() ? m_docks.begin() : present + 1; dock != m_docks.end(); ++dock) {
        if ((*dock)->isHidden())
            continue;
        (*dock)->raise();
        for (QWidget* control : (*dock)->widget()->findChildren<QWidget*>())
            if (control->isEnabled() && control->isVisibleTo(*dock) && (control->focusPolicy() & Qt::TabFocus) != 0)
                return control->setFocus(Qt::TabFocusReason);
    }
    m_bench.views.setFocus();
}

} // namespace pollex
