// Platform: wherever FluidSynth is. Windows has a synthesiser of its own; see system_synth.cpp.
#ifndef _WIN32

#include "ui/midi/synth.h"

#include "core/formats/midi/events.h"
#include "ui/midi/message_queue.h"

#include <QDir>
#include <QObject>
#include <QStandardPaths>

#include <fluidsynth.h>

namespace pollex {
namespace {

QString findSoundFont()
{
    if (qEnvironmentVariableIsSet("POLLEX_SOUNDFONT"))
        return qEnvironmentVariable("POLLEX_SOUNDFONT");
    for (const char* name : {"sounds/sf2", "soundfonts", "sounds/sf3"})
        for (const QString& folder :
             QStandardPaths::locateAll(QStandardPaths::GenericDataLocation, name, QStandardPaths::LocateDirectory))
            for (const QString& pattern : QStringList{"default*.sf?", "*.sf2", "*.sf3"})
                if (const QFileInfoList found = QDir(folder).entryInfoList({pattern}, QDir::Files); !found.isEmpty())
                    return found.front().filePath();
    return {};
}

} // namespace

struct Synth::Engine {
    std::unique_ptr<fluid_settings_t, void (*)(fluid_settings_t*)> settings{new_fluid_settings(),
                                                                            delete_fluid_settings};
    std::unique_ptr<fluid_synth_t, void (*)(fluid_synth_t*)> synth{nullptr, delete_fluid_synth};

    const char* driverName = nullptr; ///< The last that worked.
    std::atomic<double> lastFed = 0;
    std::unique_ptr<fluid_audio_driver_t, void (*)(fluid_audio_driver_t*)> driver{nullptr, delete_fluid_audio_driver};

    /// FluidSynth does not tell when its driver gives up; it only stops asking for sound.
    [[nodiscard]] bool isFlowing() const { return driver && midiClock() - lastFed < 1; }

    bool open(const char* name)
    {
        driver.reset();
        fluid_synth_all_sounds_off(synth.get(), -1); // They were struck while nothing could be heard.
        lastFed = midiClock();
        if (fluid_settings_setstr(settings.get(), "audio.driver", name) == FLUID_OK)
            driver.reset(new_fluid_audio_driver2(settings.get(), feed, this));
        driverName = driver ? name : driverName;
        return driver != nullptr;
    }

    /// Runs on the driver's thread. The effects are mixed into the two channels.
    static int feed(void* data, int frames, int /*effectCount*/, float** /*effects*/, int channelCount,
                    float** channels)
    {
        auto& engine = *static_cast<Engine*>(data);
        engine.lastFed = midiClock();
        return fluid_synth_process(engine.synth.get(), frames, channelCount, channels, channelCount, channels);
    }
};

Synth::Synth(bool speakers)
{
    for (const int level : {FLUID_ERR, FLUID_WARN, FLUID_INFO})
        fluid_set_log_function(level, nullptr, nullptr);
    m_engine = std::make_unique<Engine>();
    fluid_settings_t* settings = m_engine->settings.get();
    fluid_settings_setnum(settings, "synth.gain", 0.8); // The default is very quiet.
    fluid_settings_setint(settings, "synth.dynamic-sample-loading", 1);
    // PulseAudio takes one period for the whole buffer: 23 ms, which a busy desktop can keep filled.
    fluid_settings_setint(settings, "audio.period-size", 1024);
    fluid_settings_setint(settings, "audio.periods", 2);
    m_engine->synth.reset(new_fluid_synth(settings));

    const QString font = findSoundFont();
    if (font.isEmpty()) {
        m_problem = QObject::tr("No SoundFont is installed (such as the package timgm6mb-soundfont).");
        return;
    }
    if (!QFileInfo::exists(font) ||
        fluid_synth_sfload(m_engine->synth.get(), QFile::encodeName(font).constData(), 1) == FLUID_FAILED) {
        m_problem = QObject::tr("The SoundFont %1 cannot be read.").arg(font);
        return;
    }

    if (speakers)
        openSpeakers();
}

Synth::~Synth() = default;

bool Synth::hasSoundFont() const
{
    return fluid_synth_sfcount(m_engine->synth.get()) > 0;
}

void Synth::openSpeakers()
{
    if (!hasSoundFont() || m_engine->isFlowing())
        return;
    // Not JACK: a client that `MidiPorts` does not own would crash the program after the server's death.
    const bool opened = std::ranges::any_of(std::array{"pulseaudio", "alsa", "coreaudio", "wasapi"},
                                            [this](const char* name) { return m_engine->open(name); });
    m_problem = opened ? QString() : QObject::tr("No sound device could be opened.");
}

void Synth::reviveSpeakers()
{
    // No other driver is tried: it could take the sound card from a server that is just starting.
    if (m_engine->driverName != nullptr && !m_engine->isFlowing() && m_engine->open(m_engine->driverName))
        m_problem.clear();
}

void Synth::send(const MidiMessage& message)
{
    fluid_synth_t* synth = m_engine->synth.get();
    const int channel = message.status % 16 == drumChannel ? drumChannel : 0;
    if (message.pressesKey())
        fluid_synth_noteon(synth, channel, message.first, message.second);
    else if (message.releasesKey())
        fluid_synth_noteoff(synth, channel, message.first);
    else if ((message.status & 0xF0) == midi::control)
        fluid_synth_cc(synth, 0, message.first, message.second);
}

std::vector<float> Synth::render(int frames)
{
    std::vector<float> samples(2 * static_cast<std::size_t>(frames));
    fluid_synth_write_float(m_engine->synth.get(), frames, samples.data(), 0, 2, samples.data(), 1, 2);
    return samples;
}

} // namespace pollex

#endif
