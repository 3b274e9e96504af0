#pragma once

#include "ui/document/latest_job.h"
#include "ui/midi/midi_system.h"
#include "ui/midi/synth.h"

namespace pollex {

/// Where notes are heard: the built-in piano or a MIDI output. The choice is remembered.
class Sound : public QObject {
    Q_OBJECT

public:
    explicit Sound(MidiSystem& midi, QObject* parent = nullptr);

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
    MidiSystem& m_midi;
    QString m_output;
    std::shared_ptr<Synth> m_synth;
    LatestJob m_loading;
};

} // namespace pollex
