#pragma once

#include "ui/actions/workbench.h"
#include "ui/midi/midi_system.h"
#include "ui/midi/sound.h"
#include "ui/practice/accompanist.h"
#include "ui/practice/guide.h"
#include "ui/practice/practice_log.h"

namespace pollex {

class FileActions;
class InputActions;
class Player;

/// The commands for practising at the keyboard, and the way of its keys to the guide, the log and the accompanist.
class FollowActions : public QObject {
    Q_OBJECT

public:
    FollowActions(const Workbench& bench, QMenu& menu, MidiSystem& midi, InputActions& input, Sound& sound,
                  FileActions& files, const Player& player);

    /// In the manner that was chosen last, unless it is following already.
    void start();

signals:
    void startedOver();
    void metronomeWanted();
    void earnedFasterTempo();

private:
    void choose(Guide::Manner manner, bool on);
    void rebuild();
    void addAccompanist();
    void tellOfShift(KeyShift shift);
    void endRound(int cleanRounds);
    void useKeyboardSettings();
    void receive(MidiMessage message);
    void startOver();
    /// A key, or 128 and a controller, if the message presses one.
    [[nodiscard]] static std::optional<int> buttonOf(const MidiMessage& message);

    Workbench m_bench;
    InputActions& m_input;
    Sound& m_sound;
    const Player& m_player;
    std::optional<double> m_pace; ///< The player's latest, in this piece.
    Guide::Manner m_manner = Guide::Manner::Following;
    QAction* m_wait;
    QAction* m_follow;
    QAction* m_accompany;
    QAction* m_speedUp;
    int m_button;
    bool m_learnsButton = false;
    bool m_buttonDown = false;
    PracticeLog m_log;
    std::optional<Guide> m_guide;
    std::optional<Accompanist> m_accompanist;
};

} // namespace pollex
