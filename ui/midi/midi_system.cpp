#include "ui/midi/midi_system.h"

#include "ui/midi/jack_watch.h"

#include <QFileInfo>
#include <QRegularExpression>
#include <RtMidi.h>

#include <map>
#include <utility>

namespace pollex {
namespace {

constexpr auto clientName = "Pollex";

/// Runs on the driver's thread.
void receive(double /*delta*/, std::vector<unsigned char>* bytes, void* queue)
{
    if (bytes->size() == 3 && (*bytes)[0] >= 0x80 && (*bytes)[0] < 0xF0)
        static_cast<MessageQueue*>(queue)->push({midiClock(), (*bytes)[0], (*bytes)[1], (*bytes)[2]});
}

/// Nothing where the API is not available.
template <typename Client>
std::unique_ptr<Client> createClient(RtMidi::Api api, const char* name)
{
    try {
        auto client = std::make_unique<Client>(api, name);
        client->setErrorCallback([](RtMidiError::Type, const std::string&, void*) {});
        return client;
    } catch (const RtMidiError&) {
        return nullptr;
    }
}

/// Without ALSA's numbers, which change when a device is plugged in again.
QString portName(RtMidi::Api api, const std::string& name)
{
    static const QRegularExpression numbers(R"( \d+:\d+$)");
    return QString::fromStdString(RtMidi::getApiDisplayName(api)).toUpper() + ": " +
           QString::fromStdString(name).remove(numbers);
}

template <typename Client>
QStringList portsOf(Client& client)
{
    QStringList names;
    for (unsigned port = 0, count = client.getPortCount(); port < count; ++port)
        names << portName(client.getCurrentApi(), client.getPortName(port));
    return names;
}

QString findPort(const QStringList& names, const QString& wanted)
{
    const QStringList containing = names.filter(wanted, Qt::CaseInsensitive);
    return wanted.isEmpty() ? QString() : names.contains(wanted) ? wanted : containing.value(0);
}

} // namespace

struct MidiSystem::Clients {
    /// They only list ports.
    struct Scouts {
        std::unique_ptr<RtMidiIn> in;
        std::unique_ptr<RtMidiOut> out;
    };

    std::unique_ptr<JackWatch> jack;
    std::map<RtMidi::Api, Scouts> apis;
    std::unique_ptr<RtMidiIn> in;
    std::unique_ptr<RtMidiOut> out;

    void findApis()
    {
        std::vector<RtMidi::Api> compiled;
        RtMidi::getCompiledApi(compiled);
        for (const RtMidi::Api api : compiled) {
            // Platform: Linux. Trying ALSA without its device would print an error each time.
            if (apis.contains(api) || api == RtMidi::RTMIDI_DUMMY ||
                (api == RtMidi::LINUX_ALSA && !QFileInfo("/dev/snd/seq").isWritable()))
                continue;
            if (api == RtMidi::UNIX_JACK)
                jack = std::make_unique<JackWatch>();
            if (api == RtMidi::UNIX_JACK && !jack->isAlive())
                continue;
            if (Scouts scouts{createClient<RtMidiIn>(api, "Pollex scout"),
                              createClient<RtMidiOut>(api, "Pollex scout")};
                scouts.in && scouts.out)
                apis.emplace(api, std::move(scouts));
        }
    }

    template <typename Client>
    std::unique_ptr<Client> open(const QString& name, const char* ownName, const std::function<void(Client&)>& prepare)
    {
        for (const auto& [api, scouts] : apis) {
            const bool isVirtual = name == virtualPort && api != RtMidi::WINDOWS_MM;
            auto client =
                isVirtual || name.startsWith(portName(api, "")) ? createClient<Client>(api, clientName) : nullptr;
            if (!client)
                continue;
            prepare(*client);
            if (isVirtual)
                client->openVirtualPort(ownName);
            else if (const qsizetype port = portsOf(*client).indexOf(name); port >= 0)
                client->openPort(static_cast<unsigned>(port), ownName);
            if (isVirtual || client->isPortOpen())
                return client;
        }
        return nullptr;
    }
};

MidiSystem::MidiSystem(QObject* parent) : QObject(parent), m_clients(std::make_unique<Clients>())
{
    m_pollTimer.setInterval(500);
    m_drainTimer.setInterval(3);
    m_drainTimer.setTimerType(Qt::PreciseTimer);
    connect(&m_pollTimer, &QTimer::timeout, this, &MidiSystem::poll);
    connect(&m_drainTimer, &QTimer::timeout, this, &MidiSystem::drain);
}

MidiSystem::~MidiSystem() = default;

void MidiSystem::start()
{
    m_pollTimer.start();
    poll();
}

QString MidiSystem::missing() const
{
    return m_clients->apis.empty() ? tr("No MIDI system was found: neither the ALSA sequencer (the snd-seq module) nor "
                                        "a JACK server is running.")
                                   : QString();
}

void MidiSystem::setInput(const QString& name)
{
    m_wantedInput = name;
    closeInput(false);
    start();
    emit changed();
}

void MidiSystem::setOutput(const QString& name)
{
    m_wantedOutput = name;
    m_clients->out.reset();
    m_output.clear();
    if (!name.isEmpty())
        start();
}

void MidiSystem::send(const MidiMessage& message)
{
    const std::array bytes{message.status, message.first, message.second};
    if (m_clients->out)
        m_clients->out->sendMessage(bytes.data(), bytes.size());
}

void MidiSystem::drain()
{
    if (const std::vector<MidiMessage> messages = m_queue.takeAll(); !messages.empty())
        emit received(messages);
}

void MidiSystem::closeInput(bool lost)
{
    m_clients->in.reset();
    m_drainTimer.stop();
    drain();
    if (const QString name = std::exchange(m_input, {}); lost && !name.isEmpty())
        emit inputLost(name);
}

void MidiSystem::poll()
{
    const auto state = [this] { return std::tuple(m_inputs, m_outputs, m_input, m_output, m_clients->apis.size()); };
    const auto before = state();
    Clients& clients = *m_clients;
    if (clients.apis.contains(RtMidi::UNIX_JACK) && !clients.jack->isAlive()) {
        if (clients.in && clients.in->getCurrentApi() == RtMidi::UNIX_JACK)
            closeInput(true);
        if (clients.out && clients.out->getCurrentApi() == RtMidi::UNIX_JACK)
            clients.out.reset();
        clients.apis.erase(RtMidi::UNIX_JACK);
        clients.jack.reset();
    }
    clients.findApis();

    m_inputs.clear();
    m_outputs.clear();
    for (const auto& [api, scouts] : clients.apis) {
        m_inputs << portsOf(*scouts.in);
        m_outputs << portsOf(*scouts.out);
    }
    for (QStringList* names : {&m_inputs, &m_outputs})
        names->removeIf([](const QString& name) { return name.section(": ", 1).startsWith(clientName); });
    connectPorts();
    if (state() != before)
        emit changed();
}

void MidiSystem::connectPorts()
{
    Clients& clients = *m_clients;
    if (clients.in && m_input != virtualPort && !m_inputs.contains(m_input))
        closeInput(true);
    if (const QString name = m_wantedInput == virtualPort ? m_wantedInput : findPort(m_inputs, m_wantedInput);
        !clients.in && !name.isEmpty()) {
        clients.in = clients.open<RtMidiIn>(name, "in", [this](RtMidiIn& in) { in.setCallback(receive, &m_queue); });
        m_input = clients.in ? name : QString();
        if (clients.in)
            m_drainTimer.start();
    }

    if (!clients.out || !m_outputs.contains(m_output)) {
        const QString name = findPort(m_outputs, m_wantedOutput);
        clients.out = name.isEmpty() ? nullptr : clients.open<RtMidiOut>(name, "out", [](RtMidiOut&) {});
        m_output = clients.out ? name : QString();
    }
}

} // namespace pollex
