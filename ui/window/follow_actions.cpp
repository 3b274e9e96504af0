#include "ui/window/follow_actions.h"

#include "ui/document/document.h"
#include "ui/window/input_actions.h"
#include "ui/window/play_actions.h"

#include <QMainWindow>
#include <QToolBar>

namespace pollex {

FollowActions::FollowActions(const Workbench& bench, QMenu& menu, MidiSystem& midi, InputActions& input,
                             PlayActions& play)
    : QObject(&bench.window), m_bench(bench), m_play(play)
{
    m_follow = addSwitch(menu, "follow", tr("&Follow My Playing"), {tr("F")}, [this, &input](bool on) {
        if (on)
            input.require();
        restart();
    });
    bench.toolBar.addAction(m_follow);
    connect(&midi, &MidiSystem::received, this, &FollowActions::receive);
    connect(&play, &PlayActions::handsChanged, this, &FollowActions::restart);
    connect(&bench.document, &Document::notesChanged, this, &FollowActions::restart);
    connect(&bench.document.selection(), &Selection::changed, this, &FollowActions::followSelection);
}

void FollowActions::setEnabled(bool enabled)
{
    m_follow->setEnabled(enabled);
    m_follow->setChecked(false);
    restart();
}

void FollowActions::restart()
{
    m_follower.reset();
    emit followingChanged(m_follow->isChecked());
    if (!m_follow->isChecked())
        return;
    m_follower.emplace(m_bench.document.notes(), m_play.hands());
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
