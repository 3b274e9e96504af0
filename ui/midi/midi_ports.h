#pragma once

#include "ui/midi/message_queue.h"
#include "ui/midi/port_list.h"

#include <memory>

namespace pollex {

/// All RtMidi clients of the program, since after a JACK server's death they must all go before a new one is made. Any
/// function but the constructor may hang, and belongs on a `DeviceThread`.
class MidiPorts {
public:
    /// As the name of an input: other programs connect to Pollex. Windows has no such thing.
    static constexpr auto virtualPort = "virtual";
    [[nodiscard]] static bool hasVirtualPorts();

    struct State {
        bool hasSystem = false;
        QStringList inputs;
        QStringList outputs;
        QString input; ///< The one that is open, if any.
        QString output;
        QString heldInput; ///< It is wanted and there, but does not let itself be opened.
        QString heldOutput;

        bool operator==(const State&) const = default;
    };

    struct Report {
        State state;
        QString lostInput; ///< It broke off since the last report, and may be open again.
    };

    MidiPorts();
    ~MidiPorts();

    /// Any one thread may empty it.
    [[nodiscard]] Inbox& inbox() { return m_inbox; }

    /// Looks for systems and ports, and connects those that are wanted, as `choosePort` finds them.
    [[nodiscard]] Report update(const QString& wantedInput, const QString& wantedOutput);
    void send(const MidiMessage& message);

private:
    class System;

    Inbox m_inbox;
    std::vector<std::unique_ptr<System>> m_systems; ///< For each API of RtMidi's; null where it does not run.
    QString m_wantedInput;
    QString m_input;
};

} // namespace pollex
