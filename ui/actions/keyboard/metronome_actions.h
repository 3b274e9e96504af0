#pragma once

#include "ui/actions/workbench.h"
#include "ui/midi/sound.h"
#include "ui/practice/metronome.h"

namespace pollex {

class Player;

/// The metronome's commands. While it is switched on, it ticks in playback and practice, at the piece's beat and the
/// tempo of the Play menu, and during a recording, at a beat that the user sets.
class MetronomeActions : public QObject {
    Q_OBJECT

public:
    MetronomeActions(const Workbench& bench, QMenu& menu, Sound& sound, const Player& player);

    [[nodiscard]] const Metronome& metronome() const { return m_metronome; }
    /// Counts in again, or falls silent where there is nothing to tick for.
    void restart();
    void switchOn();

private:
    void askForBeat();

    Workbench m_bench;
    Sound& m_sound;
    const Player& m_player;
    Metronome m_metronome;
    QAction* m_switch;
};

} // namespace pollex
