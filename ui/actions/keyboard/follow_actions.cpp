#include "ui/actions/keyboard/follow_actions.h"

#include "core/formats/midi/events.h"
#include "ui/actions/file_actions.h"
#include "ui/actions/keyboard/input_actions.h"
#include "ui/document/document.h"
#include "ui/document/qt_text.h"
#include "ui/document/transport.h"
#include "ui/panels/banner.h"
#include "ui/panels/dialogs/keyboard_dialog.h"
#include "ui/practice/player.h"

#include <QMainWindow>
#include <QToolBar>

namespace pollex {
FollowActions::FollowActions(const Workbench& bench, QMenu& menu, MidiSystem& midi, InputActions& input, Sound& sound,
                             FileActions& files, const Player& player)
    : QObject(&bench.window), m_bench(bench), m_input(input), m_sound(sound), m_player(player),
      m_button(bench.settings.startOverButton.get()), m_log(bench.document, files.autosave())
{
    Transport& transport = bench.transport;
    m_follow = addSwitch(menu, "followMe", tr("&Follow Me"), {tr("Shift+F")},
                         [this](bool on) { choose(Guide::Manner::Following, on); });
    m_wait = addSwitch(menu, "waitForMe", tr("&Wait for Me"), {tr("F")},
                       [this](bool on) { choose(Guide::Manner::Waiting, on); });
    m_accompany = addSwitch(menu, "accompany", tr("Play the &Other Hand for Me"), {tr("O")}, [this](bool on) {
        const PerHand<bool> hands = m_bench.transport.hands();
        const bool left = m_bench.settings.playsLeft.get();
        if (!on || hands.right == hands.left)
            m_bench.transport.setHands({.right = !on || !left, .left = !on || left});
        if (on)
            m_bench.hint(m_bench.transport.hands().right ? tr("You play the right hand. The Play menu changes that.")
                                                         : tr("You play the left hand. The Play menu changes that."));
        rebuild();
    });
    m_speedUp = addSwitch(menu, "speedUp", tr("Speed &Up After Clean Rounds"), {}, [this](bool on) {
        if (!on)
            return;
        emit metronomeWanted();
        m_bench.hint(tr("Loop some bars with L. After three clean rounds the metronome counts in a step faster."));
    });
    QAction* again = addCommand(menu, "startOver", tr("Start O&ver"), {tr("B")}, [this] { startOver(); });
    addCommand(menu, "learnButton", tr("Choose a Pedal or Key to Start Over…"), {}, [this] {
        m_learnsButton = true;
        m_input.require();
        m_bench.hint(tr("Press a pedal or a key that your pieces do not need."));
    });
    addCommand(menu, "myKeyboard", tr("My &Keyboard…"), {}, [this] {
        if (askAboutKeyboard(&m_bench.window, m_bench.settings))
            useKeyboardSettings();
    });
    bench.document.setKeyRange(bench.settings.keyRange());
    bench.toolBar.addActions({m_follow, m_wait});
    bench.disableWhileRecording({m_follow, m_wait, again});

    connect(&midi, &MidiSystem::received, this, [this](const std::vector<MidiMessage>& messages) {
        for (const MidiMessage& message : messages)
            receive(message);
    });
    connect(&files, &FileActions::aboutToSave, &m_log, &PracticeLog::finish);
    connect(&transport, &Transport::modeChanged, this, [this] {
        if (!m_bench.transport.isFollowing())
            m_log.finish();
        rebuild();
    });
    connect(&transport, &Transport::handsChanged, this, [this] {
        if (const auto [right, left] = m_bench.transport.hands(); right != left && m_accompany->isChecked())
            m_bench.settings.playsLeft.set(left);
        rebuild();
    });
    connect(&bench.document, &Document::wasReset, this, [this] { m_pace.reset(); });
    connect(&transport, &Transport::loopChanged, this, &FollowActions::rebuild);
    connect(&bench.document, &Document::notesAboutToChange, this, [this] { m_guide.reset(); });
    connect(&bench.document, &Document::notesChanged, this, &FollowActions::rebuild);
}

void FollowActions::start()
{
    choose(m_manner, true);
}

void FollowActions::choose(Guide::Manner manner, bool on)
{
    m_manner = manner;
    if (on)
        m_input.require();
    m_bench.transport.setFollowing(on);
    rebuild();
}

void FollowActions::rebuild()
{
    Transport& transport = m_bench.transport;
    m_wait->setChecked(transport.isFollowing() && m_manner == Guide::Manner::Waiting);
    m_follow->setChecked(transport.isFollowing() && m_manner == Guide::Manner::Following);
    m_guide.reset();
    m_accompanist.reset();
    if (transport.mode() != Transport::Mode::Following)
        return transport.setGuidance({});

    m_guide.emplace(m_bench.document, transport, m_manner, m_bench.settings.keyRange());
    connect(&*m_guide, &Guide::reachedEnd, this,
            [this] { m_bench.hint(tr("That was the end. Waiting again at the start.")); });
    connect(&*m_guide, &Guide::moved, this, [this](TimeSpan, double pace) { m_pace = pace; });
    connect(&*m_guide, &Guide::shiftNoticed, this, &FollowActions::tellOfShift);
    connect(&*m_guide, &Guide::roundEnded, this, &FollowActions::endRound);
    if (m_accompany->isChecked() && transport.hands().right != transport.hands().left)
        addAccompanist();
}

void FollowActions::addAccompanist()
{
    m_sound.prepare();
    Accompanist* accompanist =
        &m_accompanist.emplace(m_bench.document.piece(), m_bench.transport.hands().right ? Hand::Left : Hand::Right);
    const auto introduce = [this] {
        m_accompanist->introduce(m_guide->introduction(), m_pace.value_or(1 / m_player.speed()));
    };
    connect(&*m_guide, &Guide::placed, accompanist, introduce);
    connect(&*m_guide, &Guide::moved, accompanist, &Accompanist::join);
    connect(accompanist, &Accompanist::message, &m_sound, &Sound::send);
    introduce();
}

void FollowActions::tellOfShift(KeyShift shift)
{
    if (shift == KeyShift())
        return;
    if (shift.right != shift.left)
        return m_bench.banner.tell(toQt(describe(shift)));
    m_bench.banner.tell(toQt(describe(shift)), tr("Remember That"),
                        [this, total = m_bench.settings.transposition.get() + shift.right] {
                            m_bench.settings.transposition.set(total);
                            useKeyboardSettings();
                        });
}

void FollowActions::endRound(int cleanRounds)
{
    constexpr int toSpeedUp = 3;
    if (m_speedUp->isChecked() && cleanRounds > 0 && cleanRounds % toSpeedUp == 0 && m_player.speed() < 1)
        emit earnedFasterTempo();
    else
        m_bench.hint(tr("Clean rounds in a row: %1").arg(cleanRounds));
}

void FollowActions::useKeyboardSettings()
{
    m_log.finish();
    m_bench.document.setKeyRange(m_bench.settings.keyRange());
    rebuild();
}

std::optional<int> FollowActions::buttonOf(const MidiMessage& message)
{
    if (message.pressesKey() || message.releasesKey())
        return message.first;
    const bool isSpare = (message.status & 0xF0) == midi::control && message.first != midi::sustainPedal;
    return isSpare ? std::optional(UserSettings::firstController + message.first) : std::nullopt;
}

void FollowActions::receive(MidiMessage message)
{
    const std::optional<int> button = buttonOf(message);
    const bool down = message.pressesKey() || (button >= UserSettings::firstController && message.second >= 64);
    if (m_learnsButton && down) {
        m_learnsButton = false;
        m_button = *button;
        m_bench.settings.startOverButton.set(m_button);
        m_bench.hint(tr("That now starts over while you practise."));
    } else if (m_guide && button == m_button &&
               std::ranges::count(m_bench.document.notes(), m_button, &Note::key) == 0) {
        if (down && !m_buttonDown)
            startOver();
    } else if (m_guide) {
        if (message.pressesKey() || message.releasesKey())
            message.first = static_cast<std::uint8_t>(
                std::clamp(message.first - m_bench.settings.transposition.get(), 0, highestKey));
        m_guide->receive(message);
        m_log.receive(message);
    }
    m_buttonDown = button == m_button ? down : m_buttonDown;
}

void FollowActions::startOver()
{
    m_log.finish();
    if (m_guide)
        m_guide->startOver();
    else
        m_bench.transport.seek(m_bench.transport.loop().value_or(TimeSpan()).start);
    emit startedOver();
}

} // namespace pollex
