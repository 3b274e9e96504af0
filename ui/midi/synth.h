#pragma once

#include "core/live/midi_message.h"

#include <QString>

#include <memory>
#include <vector>

namespace pollex {

/// General MIDI's, counted from 0. All other channels are the piano.
inline constexpr int drumChannel = 9;

/// A piano through FluidSynth or, on Windows, the system's synthesiser. Its functions may wait for a disk or a sound
/// server, and belong on a `DeviceThread`.
class Synth {
public:
    /// Takes the SoundFont that `POLLEX_SOUNDFONT` names or else the system's. Without `speakers`, it only renders.
    explicit Synth(bool speakers = true);
    ~Synth();

    /// Why it makes no sound; empty where it does.
    [[nodiscard]] const QString& problem() const { return m_problem; }

    [[nodiscard]] bool hasSoundFont() const;

    /// Opens a sound device, unless one is taking sound.
    void openSpeakers();
    /// Opens the device again if it has stopped taking sound, as when the sound server has been restarted.
    void reviveSpeakers();

    void send(const MidiMessage& message);

#ifndef _WIN32
    /// The next frames of sound, left and right in turn.
    [[nodiscard]] std::vector<float> render(int frames);
#endif

private:
    struct Engine;

    std::unique_ptr<Engine> m_engine;
    QString m_problem;
};

} // namespace pollex
