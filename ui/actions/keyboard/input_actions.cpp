#include "ui/actions/keyboard/input_actions.h"

#include "core/formats/midi/events.h"
#include "ui/document/qt_text.h"
#include "ui/panels/banner.h"
#include "ui/panels/widgets.h"

#include <QLabel>
#include <QMainWindow>
#include <QStatusBar>

namespace pollex {
namespace {

/// The first that is not a loop-back of the system's.
QString firstKeyboard(QStringList inputs)
{
    inputs.removeIf([](const QString& name) { return name.contains("Through", Qt::CaseInsensitive); });
    return inputs.value(0);
}

} // namespace

InputActions::InputActions(const Workbench& bench, QMenu& menu, MidiSystem& midi, Sound& sound)
    : QObject(&bench.window), m_bench(bench), m_midi(midi), m_light(plainLabel())
{
    QMenu* inputs = menu.addMenu(tr("&Input"));
    connect(inputs, &QMenu::aboutToShow, this, [this, inputs] { fillMenu(*inputs); });
    QAction* echo = addSwitch(menu, "echo", tr("&Sound the Keys That I Play"), bench.settings.soundsKeys);
    connect(echo, &QAction::triggered, &sound, [&sound](bool on) {
        if (on)
            sound.prepare();
    });
    connect(&midi, &MidiSystem::looped, this, [this, echo] {
        if (echo->isChecked())
            stopEcho();
    });

    m_light->setAccessibleName(tr("MIDI input"));
    m_light->setWordWrap(false);
    bench.window.statusBar()->addPermanentWidget(m_light);
    m_glow.setSingleShot(true);
    m_glow.setInterval(150);
    connect(&m_glow, &QTimer::timeout, this, &InputActions::showState);
    connect(&midi, &MidiSystem::received, this, [this, echo, &sound](const std::vector<MidiMessage>& messages) {
        if (echo->isChecked())
            for (const auto [time, status, first, second] : messages)
                sound.send({time, static_cast<std::uint8_t>(status & 0xF0), first, second});
        if (!m_glow.isActive()) {
            m_glow.start();
            showState();
        }
    });
    connect(&midi, &MidiSystem::inputLost, this, [this](const QString& name) {
        m_required = m_midi.input().isEmpty();
        m_told =
            m_required
                ? tr("%1 is gone. All that was played is kept, and Pollex connects again when it returns.").arg(name)
                : tr("%1 was gone for a moment, and is connected again. Keys played meanwhile are missing.").arg(name);
        m_bench.banner.tell(m_told);
    });
    connect(&midi, &MidiSystem::changed, this, [this] {
        if (m_required && m_midi.wantedInput().isEmpty() && !firstKeyboard(m_midi.inputs()).isEmpty())
            return choose(firstKeyboard(m_midi.inputs()));
        m_required = m_required || !m_midi.heldInput().isEmpty();
        if (m_required && !m_midi.input().isEmpty()) {
            m_required = false;
            if (m_bench.banner.text() == m_told)
                m_bench.banner.hide();
            m_told.clear();
            m_bench.hint(tr("Connected to %1.").arg(m_midi.input()));
        }
        const bool newlyHeld = !m_midi.heldInput().isEmpty() && m_told != MidiSystem::heldText(m_midi.heldInput());
        if (m_midi.isStalled() || newlyHeld)
            tellState();
        showState();
    });

    // Looking for MIDI systems waits until the piece is on the screen.
    QTimer::singleShot(400, this, [this, echo, &sound] {
        if (m_midi.wantedInput().isEmpty())
            m_midi.setInput(m_bench.settings.midiInput.get());
        if (echo->isChecked())
            sound.prepare();
    });
}

void InputActions::stopEcho()
{
    m_bench.settings.soundsKeys.set(false);
    for (const auto control : {midi::sustainPedal, midi::allNotesOff}) // Their releases will not be passed on.
        m_midi.send({0, midi::control, static_cast<std::uint8_t>(control), 0});
    m_bench.banner.tell(
        tr("Sound the Keys That I Play is switched off: what goes to “%1” comes back from “%2”, so each key "
           "would sound without end. Choose another output, or switch off the instrument's MIDI thru.")
            .arg(m_midi.output(), m_midi.input()));
}

void InputActions::choose(const QString& name)
{
    m_bench.settings.midiInput.set(name);
    m_midi.setInput(name);
}

void InputActions::require()
{
    m_required = m_midi.input().isEmpty();
    m_midi.setInput(m_midi.wantedInput().isEmpty() ? m_bench.settings.midiInput.get() : m_midi.wantedInput());
    m_midi.start([this] { tellState(); });
    showState();
}

void InputActions::tellState()
{
    if (!m_required)
        return;
    m_told = !m_midi.missing().isEmpty()      ? m_midi.missing()
             : !m_midi.heldInput().isEmpty()  ? MidiSystem::heldText(m_midi.heldInput())
             : m_midi.wantedInput().isEmpty() ? tr("Waiting for a MIDI keyboard to be plugged in.")
                                              : tr("Waiting for the MIDI input “%1”.").arg(m_midi.wantedInput());
    m_bench.banner.tell(m_told);
}

void InputActions::fillMenu(QMenu& menu)
{
    m_midi.start();
    menu.clear();
    if (!m_midi.missing().isEmpty())
        menu.addAction(m_midi.missing())->setEnabled(false);
    QStringList names = QStringList{QString(), MidiSystem::virtualPort} + m_midi.inputs();
    if (!MidiPorts::hasVirtualPorts())
        names.removeOne(MidiSystem::virtualPort);
    const QString current = m_midi.input().isEmpty() ? m_midi.wantedInput() : m_midi.input();
    if (!names.contains(current))
        names << current;
    for (const QString& name : names) {
        const QString text = name.isEmpty()                    ? tr("None")
                             : name == MidiSystem::virtualPort ? tr("Let Other Programs Connect")
                                                               : asMenuText(name);
        addSwitch(menu, "input", text, {}, [this, name](bool) { choose(name); })->setChecked(name == current);
    }
}

void InputActions::showState()
{
    if (m_midi.isStalled())
        m_light->setText(tr("MIDI does not answer"));
    else if (!m_midi.input().isEmpty())
        m_light->setText((m_glow.isActive() ? "● " : "○ ") + m_midi.input());
    else if (!m_midi.heldInput().isEmpty())
        m_light->setText(tr("%1 is in use").arg(m_midi.heldInput()));
    else if (!m_midi.missing().isEmpty())
        m_light->setText(tr("No MIDI system"));
    else
        m_light->setText(m_midi.wantedInput().isEmpty() ? tr("No MIDI input")
                                                        : tr("Waiting for %1").arg(m_midi.wantedInput()));
    m_light->setToolTip(m_midi.missing());
}

} // namespace pollex
