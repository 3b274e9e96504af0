// Platform: Windows, whose own synthesiser is a MIDI output, and starts with a piano on every channel but the drums'.
#ifdef _WIN32

#include "ui/midi/synth.h"

#include <QObject>
#include <RtMidi.h>

#include <array>

namespace pollex {

struct Synth::Engine {
    RtMidiOut output{RtMidi::WINDOWS_MM};
};

Synth::Synth(bool speakers) : m_engine(std::make_unique<Engine>())
{
    m_engine->output.setErrorCallback([](RtMidiError::Type, const std::string&, void*) {});
    if (speakers)
        openSpeakers();
}

Synth::~Synth() = default;

bool Synth::hasSoundFont() const
{
    return true;
}

void Synth::openSpeakers()
{
    RtMidiOut& output = m_engine->output;
    bool isThere = output.isPortOpen();
    for (unsigned port = 0; port < output.getPortCount() && !output.isPortOpen(); ++port) {
        if (output.getPortName(port).find("Wavetable") != std::string::npos) { // "Microsoft GS Wavetable Synth".
            isThere = true;
            output.openPort(port);
        }
    }
    m_problem = output.isPortOpen() ? QString()
                : isThere ? QObject::tr("Windows' synthesiser is in use by another program, or has no sound device.")
                          : QObject::tr("Windows' synthesiser was not found. Play > Output lists other instruments.");
}

void Synth::reviveSpeakers()
{
    openSpeakers();
}

void Synth::send(const MidiMessage& message)
{
    const int channel = message.status % 16 == drumChannel ? drumChannel : 0;
    const std::array bytes{std::uint8_t((message.status & 0xF0) | channel), message.first, message.second};
    m_engine->output.sendMessage(bytes.data(), bytes.size());
}

} // namespace pollex

#endif
