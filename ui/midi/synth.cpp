#include "ui/midi/synth.h"

#include "core/formats/midi/events.h"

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
    std::unique_ptr<fluid_audio_driver_t, void (*)(fluid_audio_driver_t*)> driver{nullptr, delete_fluid_audio_driver};
};

Synth::Synth(bool speakers)
{
    for (const int level : {FLUID_ERR, FLUID_WARN, FLUID_INFO})
        fluid_set_log_function(level, nullptr, nullptr);
    m_engine = std::make_unique<Engine>();
    fluid_settings_t* settings = m_engine->settings.get();
    fluid_settings_setnum(settings, "synth.gain", 0.8); // The default is very quiet.
    fluid_settings_setint(settings, "synth.dynamic-sample-loading", 1);
    fluid_settings_setint(settings, "audio.period-size", 256);
    fluid_settings_setint(settings, "audio.periods", 4);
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
    // Not JACK: a client that `MidiSystem` does not own would crash the program after the server's death.
    for (const char* driver : {"pulseaudio", "alsa", "coreaudio", "wasapi"})
        if (speakers && !m_engine->driver && fluid_settings_setstr(settings, "audio.driver", driver) == FLUID_OK)
            m_engine->driver.reset(new_fluid_audio_driver(settings, m_engine->synth.get()));
    if (speakers && !m_engine->driver)
        m_problem = QObject::tr("No sound device could be opened.");
}

Synth::~Synth() = default;

void Synth::send(const MidiMessage& message)
{
    fluid_synth_t* synth = m_engine->synth.get();
    if (message.pressesKey())
        fluid_synth_noteon(synth, 0, message.first, message.second);
    else if (message.releasesKey())
        fluid_synth_noteoff(synth, 0, message.first);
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
