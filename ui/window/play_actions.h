#pragma once

#include "ui/midi/player.h"
#include "ui/midi/sound.h"
#include "ui/window/workbench.h"

namespace pollex {

/// The Play menu: listening to the piece.
class PlayActions : public QObject {
    Q_OBJECT

public:
    PlayActions(const Workbench& bench, MidiSystem& midi, Sound& sound);
    ~PlayActions() override;

    [[nodiscard]] Player& player() { return m_player; }

    /// The hands that are heard, and followed.
    [[nodiscard]] PerHand<bool> hands() const { return m_hands; }

    void moveCursor(double time);
    void setEnabled(bool enabled);

signals:
    void handsChanged();

private:
    void start(const QString& problem);
    void stop();
    void setLoop(bool on);
    void addSpeedBox(QMenu& menu);
    void fillOutputMenu(QMenu& menu);

    Workbench m_bench;
    MidiSystem& m_midi;
    Sound& m_sound;
    Player m_player;
    QAction* m_play;
    QAction* m_loop;
    PerHand<bool> m_hands{true, true};
    QString m_toldProblem;
};

} // namespace pollex
