#pragma once

#include "ui/midi/midi_system.h"
#include "ui/midi/synth.h"

namespace pollex {

/// Where notes are heard: the built-in piano or a MIDI output. The choice is remembered.
class Sound : public QObject {
    Q_OBJECT

public:
    explicit Sound(MidiSystem& midi, QObject* parent = nullptr);
    ~Sound() override;

    /// The name of a MIDI output; empty for the built-in piano.
    [[nodiscard]] const QString& output() const { return m_output; }
    void setOutput(const QString& name);

    /// Gets the output ready in the background, and then emits `ready`.
    void prepare();

    void send(const MidiMessage& message);

signals:
    /// `problem` says why nothing will be heard, or is empty.
    void ready(const QString& problem);

private:
    using Piano = std::optional<Synth>; ///< Empty until it is needed. Only the thread touches it.

    void withPiano(const std::function<void(Synth&)>& use);

    MidiSystem& m_midi;
    QString m_output;
    bool m_wanted = false; ///< Something has asked for sound, so a new output is got ready too.
    std::shared_ptr<Piano> m_piano = std::make_shared<Piano>();
    QTimer m_watch;
    DeviceThread m_thread;
};

} // namespace pollex
