#include "ui/actions/keyboard/metronome_actions.h"

#include "ui/document/document.h"
#include "ui/document/transport.h"
#include "ui/practice/player.h"

#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QMainWindow>
#include <QSpinBox>
#include <QToolBar>

namespace pollex {
MetronomeActions::MetronomeActions(const Workbench& bench, QMenu& menu, Sound& sound, const Player& player)
    : QObject(&bench.window), m_bench(bench), m_sound(sound), m_player(player)
{
    m_switch = addSwitch(menu, "metronome", tr("&Metronome"), {tr("K")}, [this](bool on) {
        restart();
        if (on && m_bench.transport.mode() == Transport::Mode::Editing)
            m_bench.hint(tr("The metronome counts in when you start to practise or to record."));
    });
    bench.toolBar.addAction(m_switch);
    bench.disableWhileRecording(
        {m_switch, addCommand(menu, "beat", tr("&Beat for Recording…"), {}, [this] { askForBeat(); })});
    connect(&bench.transport, &Transport::modeChanged, this, &MetronomeActions::restart);
    connect(&player, &Player::speedChanged, this, [this] {
        if (!m_bench.transport.isRecording())
            restart();
    });
    connect(&player, &Player::beat, this, [this](bool opensBar) {
        if (m_switch->isChecked())
            m_metronome.click(opensBar);
    });
    connect(&m_metronome, &Metronome::message, &sound, &Sound::send);
    connect(&m_metronome, &Metronome::counted, this, [this](int beat) {
        m_bench.hint(tr("Counting in at %1: %2 of %3")
                         .arg(qRound(m_metronome.beat().perMinute))
                         .arg(beat)
                         .arg(m_metronome.beat().perBar));
    });
}

void MetronomeActions::restart()
{
    const Transport& transport = m_bench.transport;
    if (!m_switch->isChecked() || (!transport.isRecording() && transport.mode() != Transport::Mode::Following))
        return m_metronome.stop();
    const UserSettings& settings = m_bench.settings;
    Beat beat{double(settings.beatsPerMinute.get()), settings.beatsPerBar.get()};
    if (const Piece& piece = m_bench.document.piece(); !transport.isRecording() && !piece.tempi.empty()) {
        const std::vector<std::size_t>& awaited = transport.guidance().awaited;
        beat = Beat::of(piece, awaited.empty() ? 0 : piece.notes[awaited.front()].onset);
        beat.perMinute = std::min<double>(beat.perMinute * m_player.speed(), 2 * settings.beatsPerMinute.most());
    }
    m_sound.prepare();
    m_metronome.start(beat);
}

void MetronomeActions::askForBeat()
{
    QDialog dialog(&m_bench.window);
    dialog.setWindowTitle(tr("Beat for Recording"));
    dialog.setMinimumWidth(2 * dialog.fontMetrics().horizontalAdvance(dialog.windowTitle()) + 100); // For its title.
    auto* form = new QFormLayout(&dialog);
    const auto addNumber = [&](const QString& label, const Setting<int>& setting) {
        auto* box = new QSpinBox;
        box->setAccessibleName(label);
        box->setRange(setting.least(), setting.most());
        box->setValue(setting.get());
        form->addRow(label, box);
        return box;
    };
    const QSpinBox* tempo = addNumber(tr("Beats a minute"), m_bench.settings.beatsPerMinute);
    const QSpinBox* beats = addNumber(tr("Beats in a bar"), m_bench.settings.beatsPerBar);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    form->addRow(buttons);
    connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    if (dialog.exec() != QDialog::Accepted)
        return;
    m_bench.settings.beatsPerMinute.set(tempo->value());
    m_bench.settings.beatsPerBar.set(beats->value());
    switchOn();
}

void MetronomeActions::switchOn()
{
    m_switch->setChecked(true);
    restart();
}

} // namespace pollex
