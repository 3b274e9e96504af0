#pragma once

#include "core/music/follower.h"
#include "ui/midi/midi_system.h"
#include "ui/window/workbench.h"

namespace pollex {

class InputActions;
class PlayActions;

/// Practice: the selection waits at each chord, and moves on when its keys are played.
class FollowActions : public QObject {
    Q_OBJECT

public:
    FollowActions(const Workbench& bench, QMenu& menu, MidiSystem& midi, InputActions& input, PlayActions& play);

    void setEnabled(bool enabled);

signals:
    void followingChanged(bool following);

private:
    void restart();
    void followSelection();
    void receive(const std::vector<MidiMessage>& messages);
    void showAwaited();

    Workbench m_bench;
    PlayActions& m_play;
    QAction* m_follow;
    std::optional<Follower> m_follower;
};

} // namespace pollex
