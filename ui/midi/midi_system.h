#pragma once

#include "ui/midi/message_queue.h"

#include <QObject>
#include <QStringList>
#include <QTimer>

#include <memory>

namespace pollex {

/// The MIDI ports of every API that RtMidi offers, with one input and one output open. Ports go by name, such as
/// "ALSA: Digital Piano MIDI 1"; one that is wanted is connected whenever it is there. It owns all RtMidi clients of
/// the program, since after a JACK server's death they must all go before any new one is made.
class MidiSystem : public QObject {
    Q_OBJECT

public:
    /// As the name of an input: other programs connect to Pollex.
    static constexpr auto virtualPort = "virtual";

    explicit MidiSystem(QObject* parent = nullptr);
    ~MidiSystem() override;

    /// Looks for ports now, and from then on twice a second.
    void start();

    /// Why there are no ports at all; empty where some API works.
    [[nodiscard]] QString missing() const;
    [[nodiscard]] const QStringList& inputs() const { return m_inputs; }
    [[nodiscard]] const QStringList& outputs() const { return m_outputs; }

    /// Wants the port with that name or else the first whose name contains it; none for an empty name.
    void setInput(const QString& name);
    void setOutput(const QString& name);
    [[nodiscard]] const QString& wantedInput() const { return m_wantedInput; }

    /// The names of the open ports; empty where none is.
    [[nodiscard]] const QString& input() const { return m_input; }
    [[nodiscard]] const QString& output() const { return m_output; }

    void send(const MidiMessage& message);

    /// Announces the messages that have come, without waiting for the timer.
    void drain();

signals:
    void changed();
    void inputLost(const QString& name);

    /// Channel messages only, in order.
    void received(const std::vector<pollex::MidiMessage>& messages);

private:
    struct Clients;

    void poll();
    void closeInput(bool lost);
    void connectPorts();

    MessageQueue m_queue;
    std::unique_ptr<Clients> m_clients;
    QStringList m_inputs;
    QStringList m_outputs;
    QString m_wantedInput;
    QString m_wantedOutput;
    QString m_input;
    QString m_output;
    QTimer m_pollTimer;
    QTimer m_drainTimer;
};

} // namespace pollex
