#pragma once

#include "core/formats/score.h"
#include "ui/actions/workbench.h"
#include "ui/midi/sound.h"
#include "ui/practice/player.h"

namespace pollex {

/// The Play menu: listening to the piece.
class PlayActions : public QObject {
    Q_OBJECT

public:
    PlayActions(const Workbench& bench, MidiSystem& midi, Sound& sound);

    [[nodiscard]] Player& player() { return m_player; }

    void hear(const PracticeTake& take);
    /// By one step of the toolbar's box.
    void faster() { m_faster->trigger(); }

private:
    void tell(const QString& problem);
    void start(const QString& problem);

    void addSpeedBox(QMenu& menu);
    void fillOutputMenu(QMenu& menu);

    Workbench m_bench;
    MidiSystem& m_midi;
    Sound& m_sound;
    Player m_player;

    QAction* m_faster = nullptr;
    QString m_toldProblem;
    std::pair<PracticeTake, std::vector<std::size_t>>
        m_take; ///< To be played when the sound is ready, with its notes' places.
};

} // namespace pollex
