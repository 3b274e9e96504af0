#include "ui/actions/pupil_actions.h"

#include "core/teaching/pupil_version.h"
#include "ui/document/editor.h"
#include "ui/document/qt_text.h"
#include "ui/panels/banner.h"
#include "ui/panels/dialogs/pupils_dialog.h"

#include <QMainWindow>

namespace pollex {

PupilActions::PupilActions(const Workbench& bench, QMenu& fileMenu, QObject* parent)
    : QObject(parent), m_bench(bench), m_menu(*fileMenu.addMenu(tr("For a Pupi&l")))
{
    fillMenu();
    connect(&m_menu, &QMenu::aboutToShow, this, &PupilActions::fillMenu);
    connect(&bench.document, &Document::analysisChanged, this, &PupilActions::showPinsOutOfReach);
}

void PupilActions::fillMenu()
{
    m_menu.clear();
    for (const PupilProfile& pupil : storedPupils(m_bench.settings))
        addCommand(m_menu, "forPupil", asMenuText(toQt(pupil.name)), {}, [this, pupil] {
            showVersionOf(pupil);
        })->setEnabled(!m_bench.document.notes().empty());
    m_menu.addSeparator();
    addCommand(m_menu, "pupils", tr("&Pupils…"), {}, [this] { editPupils(); });
}

void PupilActions::editPupils()
{
    const std::vector<PupilProfile> before = storedPupils(m_bench.settings);
    PupilsDialog dialog(before, {.naming = m_bench.settings.naming.get()}, &m_bench.window);
    if (dialog.exec() != QDialog::Accepted)
        return;
    storePupils(m_bench.settings, dialog.pupils());
    // The open project follows a change at once.
    ProjectChoices settings = m_bench.document.settings();
    for (const PupilProfile& pupil : dialog.pupils())
        if (settings.pupils.contains(pupil.name) && std::ranges::count(before, pupil) == 0)
            settings.pupils[pupil.name] = PrintChoices().readAs(pupil.print);
    m_bench.document.setSettings(settings);
}

void PupilActions::showVersionOf(const PupilProfile& pupil)
{
    Document& document = m_bench.document;
    if (Editor(document).chooseVersionFor(pupil))
        m_awaited = pupil.name;
    else if (document.handSize() != pupil.handSize)
        m_bench.banner.offer(
            tr("This version is for another hand size than %1 has now.").arg(toQt(pupil.name)), tr("Change It"),
            [this, pupil] {
                Editor(m_bench.document).setHandSize(pupil.handSize);
                m_awaited = pupil.name;
            },
            document, &Document::contentChanged);
}

void PupilActions::showPinsOutOfReach()
{
    Document& document = m_bench.document;
    if (!document.analysis().suggester || m_awaited.empty() || std::exchange(m_awaited, {}) != document.content().pupil)
        return;
    Score score = document.withoutSuggestions();
    score.setWorking(document.working(), document.content().pins);
    const std::vector<std::size_t> notes = pinsOutOfReach(score);
    if (notes.empty())
        return m_bench.hint(tr("%1 can reach all your pins.").arg(toQt(score.pupil)));
    document.selection().select(notes, notes.front());
    emit findingsRequested();
    m_bench.banner.offer(
        tr("Pins that are out of %1's reach are selected: %L2.").arg(toQt(score.pupil)).arg(notes.size()),
        tr("Unpin Them"),
        [&document, notes] {
            document.selection().select(notes, notes.front());
            Editor(document).unpin();
        },
        document, &Document::contentChanged);
}

} // namespace pollex
