#include "ui/midi/port_list.h"

#include <QRegularExpression>

#include <algorithm>
#include <utility>

namespace pollex {

void PortList::update(const std::vector<std::string>& addresses)
{
    const std::vector<Port> before = std::exchange(m_ports, {});
    for (const std::string& address : addresses) {
        Port port{address, static_cast<std::size_t>(std::ranges::count(m_ports, address, &Port::address))};
        for (const Port& known : before)
            if (known.address == address && known.twin == port.twin)
                port.name = known.name;
        m_ports.push_back(port);
    }
    for (Port& port : m_ports) {
        if (!port.name.isEmpty())
            continue;
        const QString plain =
            m_system + ": " + QString::fromStdString(port.address).remove(QRegularExpression(R"( \d+:\d+$)"));
        QString name = plain;
        for (int number = 2; find(name); ++number)
            name = plain + " (" + QString::number(number) + ')';
        port.name = name;
    }
}

QStringList PortList::names() const
{
    QStringList all;
    for (const Port& port : m_ports)
        all << port.name;
    return all;
}

std::optional<PortList::Port> PortList::find(const QString& name) const
{
    const auto found = std::ranges::find(m_ports, name, &Port::name);
    return found == m_ports.end() ? std::nullopt : std::optional(*found);
}

std::string withoutPlace(std::string name, unsigned place)
{
    if (const std::string ending = ' ' + std::to_string(place); name.ends_with(ending))
        name.resize(name.size() - ending.size());
    return name;
}

QString choosePort(const QStringList& names, const QString& wanted)
{
    if (wanted.isEmpty() || names.contains(wanted))
        return wanted;
    for (const QString& name : names)
        if (name.contains(wanted, Qt::CaseInsensitive) && !name.startsWith(wanted + " ("))
            return name;
    return {};
}

} // namespace pollex
