#pragma once

#include "core/formats/midi/take.h"

#include <QString>

#include <memory>

namespace pollex {

/// A piano through FluidSynth. Building one takes a moment, and may be done on any thread.
class Synth {
public:
    /// Takes the SoundFont that `POLLEX_SOUNDFONT` names or else the system's. Without `speakers`, it only renders.
    explicit Synth(bool speakers = true);
    ~Synth();

    /// Why it makes no sound; empty where it does.
    [[nodiscard]] const QString& problem() const { return m_problem; }

    void send(const MidiMessage& message);

    /// The next frames of sound, left and right in turn.
    [[nodiscard]] std::vector<float> render(int frames);

private:
    struct Engine;

    std::unique_ptr<Engine> m_engine;
    QString m_problem;
};

} // namespace pollex
