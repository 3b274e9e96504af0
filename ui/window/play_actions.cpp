#include "ui/window/play_actions.h"

#include "ui/document/document.h"
#include "ui/document/qt_text.h"
#include "ui/panels/banner.h"
#include "ui/roll/roll_view.h"

#include <QComboBox>
#include <QMainWindow>
#include <QToolBar>

#include <utility>

namespace pollex {

PlayActions::PlayActions(const Workbench& bench, MidiSystem& midi, Sound& sound)
    : QObject(&bench.window), m_bench(bench), m_midi(midi), m_sound(sound)
{
    QMenu& menu = bench.addMenu(tr("&Play"));
    addCommand(menu, "rewind", tr("To the &Start"), {tr("Ctrl+Home")}, [this] { moveCursor(0); });
    m_play = addSwitch(menu, "play", tr("&Play"), {tr("Space")}, [this](bool on) { on ? m_sound.prepare() : stop(); });
    m_loop = addSwitch(menu, "loop", tr("&Loop the Selection"), {tr("L")}, [this](bool on) { setLoop(on); });
    bench.toolBar.addActions(menu.actions());
    addSpeedBox(menu);
    menu.addSeparator();
    addChoices(menu, "hands", {tr("&Both Hands"), tr("&Right Hand Alone"), tr("L&eft Hand Alone")}, 0,
               [this](int place) {
                   m_hands = {place != 2, place != 1};
                   m_player.setHands(m_hands);
                   emit handsChanged();
               });
    menu.addSeparator();
    QMenu* outputs = menu.addMenu(tr("&Output"));
    connect(outputs, &QMenu::aboutToShow, this, [this, outputs] { fillOutputMenu(*outputs); });

    connect(&sound, &Sound::ready, this, &PlayActions::start);
    connect(&m_player, &Player::message, &sound, &Sound::send);
    connect(&m_player, &Player::moved, &bench.view, &RollView::setCursorTime);
    connect(&m_player, &Player::playingChanged, m_play, &QAction::setChecked);
    connect(&bench.document, &Document::notesChanged, this, &PlayActions::stop);
    connect(&bench.document, &Document::wasReset, this, [this] {
        m_loop->setChecked(false);
        setLoop(false);
        m_bench.view.setCursorTime({});
    });
    connect(&bench.document.selection(), &Selection::changed, this, [this] {
        if (!m_player.isPlaying() && !m_bench.view.isLive())
            m_bench.view.setCursorTime({});
    });
}

PlayActions::~PlayActions()
{
    m_player.stop(); // An external instrument would hold the notes for ever.
}

void PlayActions::addSpeedBox(QMenu& menu)
{
    auto* box = new QComboBox;
    box->setAccessibleName(tr("Tempo"));
    box->setToolTip(tr("Tempo"));
    box->setFocusPolicy(Qt::NoFocus);
    for (const double speed : {0.25, 0.4, 0.5, 0.6, 0.75, 0.9, 1.0, 1.25, 1.5})
        box->addItem(percentText(speed, 0), speed);
    box->setCurrentIndex(box->findData(1.0));
    m_bench.toolBar.addWidget(box);
    m_bench.toolBar.addSeparator();
    connect(box, &QComboBox::currentIndexChanged, this,
            [this, box] { m_player.setSpeed(box->currentData().toDouble()); });
    const auto step = [box](int by) {
        return [=] { box->setCurrentIndex(std::clamp(box->currentIndex() + by, 0, box->count() - 1)); };
    };
    addCommand(menu, "slower", tr("Slo&wer"), {tr(",")}, step(-1));
    addCommand(menu, "faster", tr("&Faster"), {tr(".")}, step(1));
}

void PlayActions::fillOutputMenu(QMenu& menu)
{
    m_midi.start();
    menu.clear();
    for (const QString& name : QStringList(QString()) + m_midi.outputs())
        addSwitch(menu, "output", name.isEmpty() ? tr("Built-in Piano") : asMenuText(name), {}, [this, name](bool) {
            stop();
            m_sound.setOutput(name);
        })->setChecked(name == m_sound.output());
}

/// From the cursor where it was left, or else from the selection.
void PlayActions::start(const QString& problem)
{
    if (!problem.isEmpty() && problem != m_toldProblem)
        m_bench.banner.tell(tr("There is no sound. %1").arg(problem));
    else if (!problem.isEmpty())
        m_bench.hint(tr("There is no sound. %1").arg(problem));
    m_toldProblem = problem;
    if (!m_play->isChecked() || m_player.isPlaying())
        return;
    const Document& document = m_bench.document;
    const std::vector<std::size_t>& selected = document.selection().notes();
    const double from =
        m_bench.view.cursorTime().value_or(selected.empty() ? 0 : document.notes()[selected.front()].onset);
    m_player.play(document.content().piece, from < m_bench.view.extent().end - 0.05 ? from : 0);
}

void PlayActions::stop()
{
    m_player.stop();
    m_play->setChecked(false);
}

void PlayActions::moveCursor(double time)
{
    m_bench.view.setCursorTime(time);
    if (m_player.isPlaying())
        m_player.play(m_bench.document.content().piece, time);
}

void PlayActions::setLoop(bool on)
{
    const std::vector<Note> notes = gather(m_bench.document.notes(), m_bench.document.selection().notes());
    std::optional<TimeSpan> loop;
    if (on && notes.size() > 1)
        loop = {notes.front().onset,
                std::max(std::ranges::max(notes, {}, &Note::offset).offset, notes.front().onset + 0.2)};
    else if (on)
        loop = {0, std::max(m_bench.view.extent().end, 0.2)};
    m_player.setLoop(loop);
    m_bench.view.setLoop(loop);
}

void PlayActions::setEnabled(bool enabled)
{
    stop();
    m_play->setEnabled(enabled);
}

} // namespace pollex
