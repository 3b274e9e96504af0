#include "ui/window/follow_actions.h"

#include "ui/document/document.h"
#include "ui/document/transport.h"
#include "ui/window/input_actions.h"

#include <QMainWindow>
#include <QToolBar>

namespace pollex {

FollowActions::FollowActions(const Workbench& bench, QMenu& menu, MidiSystem& midi, InputActions& input)
    : QObject(&bench.window), m_bench(bench)
{
    Transport& transport = bench.transport;
    QAction* follow = addSwitch(menu, "follow", tr("&Follow My Playing"), {tr("F")}, [&](bool on) {
        if (on)
            input.require();
        transport.setFollowing(on);
    });
    bench.toolBar.addAction(follow);
    bench.disableWhileRecording({follow});
    connect(&midi, &MidiSystem::received, this, &FollowActions::receive);
    connect(&transport, &Transport::modeChanged, this, [this, follow] {
        follow->setChecked(m_bench.transport.isFollowing());
        if (follow->isChecked() != m_follower.has_value())
            restart();
    });
    connect(&transport, &Transport::handsChanged, this, &FollowActions::restart);
    connect(&bench.document, &Document::notesAboutToChange, this, [this] { m_follower.reset(); });
    connect(&bench.document, &Document::notesChanged, this, &FollowActions::restart);
    connect(&bench.document.selection(), &Selection::changed, this, &FollowActions::followSelection);
}

void FollowActions::restart()
{
    m_follower.reset();
    if (!m_bench.transport.isFollowing())
        return;
    m_follower.emplace(m_bench.document.notes(), m_bench.transport.hands());
    m_follower->goTo(m_bench.document.selection().current().value_or(0));
    showAwaited();
}

/// A click or an arrow key moves the place at which it waits.
void FollowActions::followSelection()
{
    const auto current = m_bench.document.selection().current();
    if (m_follower && current && !std::ranges::binary_search(m_follower->awaited(), *current))
        m_follower->goTo(*current);
}

void FollowActions::receive(const std::vector<MidiMessage>& messages)
{
    for (const MidiMessage& message : messages) {
        if (!m_follower || !message.pressesKey() || !m_follower->press(message.first))
            continue;
        if (m_follower->awaited().empty()) {
            m_bench.hint(tr("That was the end. Following again from the start."));
            m_follower->goTo(0);
        }
        showAwaited();
    }
}

void FollowActions::showAwaited()
{
    const std::vector<Note>& notes = m_bench.document.notes();
    const std::vector<std::size_t> chord = m_follower->awaited();
    if (!chord.empty())
        m_bench.document.selection().select(chord, std::ranges::min(chord, {}, [&](std::size_t n) {
                                                return std::pair(notes[n].hand, notes[n].key());
                                            }));
}

} // namespace pollex
