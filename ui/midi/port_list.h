#pragma once

#include <QStringList>

#include <optional>
#include <string>
#include <vector>

namespace pollex {

/// The inputs or the outputs of one MIDI system, under names that a user can tell apart and that outlast replugging.
/// ALSA's numbers are dropped, and the second port of one name gets "(2)". A port keeps its name while it is there.
class PortList {
public:
    struct Port {
        std::string address;  ///< What the system calls it.
        std::size_t twin = 0; ///< How many ports before it have the same address, as on macOS and Windows.
        QString name;

        bool operator==(const Port&) const = default;
    };

    /// `system` is put before each name, as in "ALSA: Digital Piano".
    explicit PortList(QString system) : m_system(std::move(system)) {}

    void update(const std::vector<std::string>& addresses);

    [[nodiscard]] QStringList names() const;
    [[nodiscard]] std::optional<Port> find(const QString& name) const;

private:
    QString m_system;
    std::vector<Port> m_ports;
};

/// RtMidi ends the name of a port of Windows with its place in the list, which shifts as other devices come and go.
[[nodiscard]] std::string withoutPlace(std::string name, unsigned place);

/// `wanted` if it is among the names, else the first that contains it, but never a second port of that very name.
[[nodiscard]] QString choosePort(const QStringList& names, const QString& wanted);

} // namespace pollex
