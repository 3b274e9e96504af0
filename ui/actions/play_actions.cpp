#include "ui/actions/play_actions.h"

#include "core/live/score_follower.h"
#include "ui/document/document.h"
#include "ui/document/qt_text.h"
#include "ui/panels/banner.h"
#include "ui/panels/dialogs/task.h"

#include <QComboBox>
#include <QMainWindow>
#include <QToolBar>

namespace pollex {

PlayActions::PlayActions(const Workbench& bench, MidiSystem& midi, Sound& sound)
    : QObject(&bench.window), m_bench(bench), m_midi(midi), m_sound(sound), m_player(bench.transport)
{
    Transport& transport = bench.transport;
    QMenu& menu = bench.addMenu(tr("&Play"));
    addCommand(menu, "rewind", tr("To the &Start"), {tr("Ctrl+Home")}, [&] { transport.seek(0); });
    QAction* play = addSwitch(menu, "play", tr("&Play"), {tr("Space")}, [&](bool on) { transport.setPlaying(on); });
    QAction* loop = addSwitch(menu, "loop", tr("&Loop the Selection"), {tr("L")}, [this](bool on) {
        on ? m_bench.transport.loopOver(m_bench.document.selection().notes()) : m_bench.transport.setLoop({});
    });
    bench.disableWhileRecording(menu.actions());
    bench.toolBar.addActions(menu.actions());
    addSpeedBox(menu);
    menu.addSeparator();
    auto* hands = new Choices<PerHand<bool>>(menu,
                                             {{{true, true}, "bothHands", tr("&Both Hands")},
                                              {{true, false}, "rightHand", tr("&Right Hand Alone")},
                                              {{false, true}, "leftHand", tr("L&eft Hand Alone")}},
                                             [&](PerHand<bool> chosen) { transport.setHands(chosen); });
    hands->check(transport.hands());
    connect(&transport, &Transport::handsChanged, hands, [&, hands] { hands->check(transport.hands()); });
    menu.addSeparator();
    QMenu* outputs = menu.addMenu(tr("&Output"));
    connect(outputs, &QMenu::aboutToShow, this, [this, outputs] { fillOutputMenu(*outputs); });

    connect(&sound, &Sound::ready, this, &PlayActions::start);
    connect(&midi, &MidiSystem::changed, this, [this] {
        if (!m_midi.heldOutput().isEmpty())
            tell(MidiSystem::heldText(m_midi.heldOutput()));
    });
    connect(&m_player, &Player::message, &sound, &Sound::send);
    connect(&transport, &Transport::loopChanged, loop, [&, loop] { loop->setChecked(transport.loop().has_value()); });
    connect(&transport, &Transport::modeChanged, this, [&, play] {
        m_take = {};
        play->setChecked(transport.mode() == Transport::Mode::Playing);
        if (play->isChecked())
            sound.prepare();
    });
}

void PlayActions::addSpeedBox(QMenu& menu)
{
    auto* box = new QComboBox;
    box->setAccessibleName(tr("Tempo"));
    box->setToolTip(tr("The tempo for listening and for the metronome"));
    box->setFocusPolicy(Qt::NoFocus);
    for (const double speed : {0.25, 0.4, 0.5, 0.6, 0.75, 0.9, 1.0, 1.25, 1.5})
        box->addItem(tr("Tempo %1").arg(percentText(speed, 0)), speed);
    box->setCurrentIndex(box->findData(1.0));
    m_bench.toolBar.addWidget(box);
    m_bench.toolBar.addSeparator();
    connect(box, &QComboBox::currentIndexChanged, this,
            [this, box] { m_player.setSpeed(box->currentData().toDouble()); });
    const auto step = [box](int by) {
        return [=] { box->setCurrentIndex(std::clamp(box->currentIndex() + by, 0, box->count() - 1)); };
    };
    addCommand(menu, "slower", tr("Slo&wer"), {tr(",")}, step(-1));
    m_faster = addCommand(menu, "faster", tr("&Faster"), {tr(".")}, step(1));
}

void PlayActions::fillOutputMenu(QMenu& menu)
{
    m_midi.start();
    menu.clear();
    for (const QString& name : QStringList(QString()) + m_midi.outputs())
        addSwitch(menu, "output", name.isEmpty() ? tr("Built-in Piano") : asMenuText(name), {}, [this, name](bool) {
            m_bench.transport.setPlaying(false);
            m_bench.settings.midiOutput.set(name);
        })->setChecked(name == m_bench.settings.midiOutput.get());
}

/// In the banner once, and then in passing.
void PlayActions::tell(const QString& problem)
{
    if (!problem.isEmpty() && problem != m_toldProblem)
        m_bench.banner.tell(tr("There is no sound. %1").arg(problem));
    else if (!problem.isEmpty())
        m_bench.hint(tr("There is no sound. %1").arg(problem));
    m_toldProblem = problem;
}

/// From the cursor where it was left, or else from the selection.
void PlayActions::start(const QString& problem)
{
    tell(problem);
    if (m_bench.transport.mode() != Transport::Mode::Playing || m_player.isPlaying())
        return;
    if (auto [take, written] = std::exchange(m_take, {}); take)
        return m_player.playTake(*take, std::move(written));
    const Document& document = m_bench.document;
    const std::vector<std::size_t>& selected = document.selection().notes();
    const double from =
        m_bench.transport.cursor().value_or(selected.empty() ? 0 : document.notes()[selected.front()].onset);
    m_player.play(from < document.piece().end() - 0.05 ? from : 0);
}

void PlayActions::hear(const PracticeTake& take)
{
    std::vector<std::size_t> written;
    m_bench.transport.setPlaying(false);
    const auto piece = m_bench.document.content().piece;
    const bool aligned = tryTask(
        &m_bench.window, tr("Reading the take…"), tr("The take cannot be played."), [&](const Progress& progress) {
            for (const Placement& placement : ScoreFollower::align(*piece, take->notes, {true, true}, progress.stop))
                written.push_back(placement.note);
        });
    if (!aligned || written.empty())
        return;
    m_bench.transport.setPlaying(true);
    m_take = {take, std::move(written)};
}

} // namespace pollex
