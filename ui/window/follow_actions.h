#pragma once

#include "core/live/follower.h"
#include "ui/midi/midi_system.h"
#include "ui/window/workbench.h"

namespace pollex {

class InputActions;

/// Practice: the selection waits at each chord, and moves on when its keys are played.
class FollowActions : public QObject {
    Q_OBJECT

public:
    FollowActions(const Workbench& bench, QMenu& menu, MidiSystem& midi, InputActions& input);

private:
    void restart();
    void followSelection();
    void receive(const std::vector<MidiMessage>& messages);
    void showAwaited();

    Workbench m_bench;

    std::optional<Follower> m_follower;
};

} // namespace pollex
