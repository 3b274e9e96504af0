#include "ui/midi/sound.h"

#include <QSettings>

namespace pollex {
namespace {

constexpr auto outputKey = "midi/output";

} // namespace

Sound::Sound(MidiSystem& midi, QObject* parent)
    : QObject(parent), m_midi(midi), m_output(QSettings().value(outputKey).toString())
{
    connect(&m_loading, &LatestJob::failed, this, &Sound::ready);
}

void Sound::setOutput(const QString& name)
{
    m_output = name;
    QSettings().setValue(outputKey, name);
    m_midi.setOutput(name);
}

void Sound::prepare()
{
    if (!m_output.isEmpty()) {
        if (m_midi.output().isEmpty())
            m_midi.setOutput(m_output);
        emit ready(m_midi.output().isEmpty() ? tr("The MIDI output %1 is not there.").arg(m_output) : QString());
    } else if (m_synth && m_synth->problem().isEmpty()) {
        emit ready({});
    } else {
        m_loading.start([this](const std::stop_token&, const LatestJob::Deliver& deliver) {
            deliver([this, synth = std::make_shared<Synth>()] {
                m_synth = synth;
                emit ready(synth->problem());
            });
        });
    }
}

void Sound::send(const MidiMessage& message)
{
    if (!m_output.isEmpty())
        m_midi.send(message);
    else if (m_synth && m_synth->problem().isEmpty())
        m_synth->send(message);
}

} // namespace pollex
