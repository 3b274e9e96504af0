#include "ui/midi/midi_ports.h"

#include "ui/midi/system_watch.h"

#include <QCoreApplication>
#include <RtMidi.h>

#include <utility>

namespace pollex {
namespace {

constexpr auto clientName = "Pollex";

std::vector<RtMidi::Api> compiledApis()
{
    std::vector<RtMidi::Api> apis;
    RtMidi::getCompiledApi(apis);
    std::erase(apis, RtMidi::RTMIDI_DUMMY);
    return apis;
}

/// Runs on the driver's thread.
void enqueue(double /*delta*/, std::vector<unsigned char>* bytes, void* queue)
{
    if (bytes->size() == 3 && (*bytes)[0] >= 0x80 && (*bytes)[0] < 0xF0)
        static_cast<MessageQueue*>(queue)->push({midiClock(), (*bytes)[0], (*bytes)[1], (*bytes)[2]});
}

/// Null where the API is not available.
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

std::unique_ptr<SystemWatch> watchOf(RtMidi::Api api)
{
    if (api == RtMidi::UNIX_JACK)
        return watchJack();
    return api == RtMidi::LINUX_ALSA ? watchAlsa() : std::make_unique<SystemWatch>();
}

} // namespace

/// The inputs or the outputs of one system, of which one may be open.
template <typename Client>
class PortsOneWay {
public:
    PortsOneWay(RtMidi::Api api, const char* ownName, MessageQueue* queue)
        : m_api(api), m_ownName(ownName), m_queue(queue), m_scout(createClient<Client>(api, "Pollex scout")),
          m_list(api == RtMidi::WINDOWS_MM ? "MIDI" : QString::fromStdString(RtMidi::getApiDisplayName(api)).toUpper())
    {
    }

    [[nodiscard]] Client* client() const { return m_client.get(); }
    [[nodiscard]] QString openPort() const { return m_client && !m_held ? m_port.name : QString(); }
    [[nodiscard]] QString heldPort() const { return m_held ? m_port.name : QString(); }

    /// Lists the ports but Pollex's own, and closes one whose connection has broken.
    QStringList look(const SystemWatch& watch)
    {
        constexpr double timeToConnect = 0.2; // JACK carries a new connection out in its next cycles.
        std::vector<std::string> addresses;
        for (unsigned port = 0, count = m_scout ? m_scout->getPortCount() : 0; port < count; ++port)
            if (std::string address = addressOf(*m_scout, port); !address.starts_with(clientName))
                addresses.push_back(std::move(address));
        m_list.update(addresses);
        if (m_port.name == MidiPorts::virtualPort)
            return m_list.names();
        if (m_list.find(m_port.name) != m_port) {
            close();
        } else if (m_client && watch.isConnected(m_port.address, uniqueName())) {
            m_wasConnected = true;
            m_held = false;
        } else if (m_client && midiClock() > m_opened + timeToConnect) {
            m_held = !m_wasConnected; // RtMidi does not tell when JACK refuses.
            m_client.reset();
        }
        return m_list.names();
    }

    /// Has that port open if it is of this system, and else none. One that is held is tried again each time.
    void connect(const QString& name)
    {
        if (name != m_port.name)
            close();
        if (m_client)
            return;
        const bool isVirtual = name == MidiPorts::virtualPort && MidiPorts::hasVirtualPorts();
        const auto port = isVirtual ? PortList::Port{.name = name} : m_list.find(name);
        std::unique_ptr<Client> client = port ? createClient<Client>(m_api, clientName) : nullptr;
        if (!client)
            return;
        if constexpr (std::is_same_v<Client, RtMidiIn>)
            client->setCallback(enqueue, m_queue);
        if (isVirtual)
            client->openVirtualPort(m_ownName);
        for (unsigned number = 0, twin = 0; !isVirtual && number < client->getPortCount(); ++number)
            if (addressOf(*client, number) == port->address && twin++ == port->twin)
                client->openPort(number, uniqueName());
        if (isVirtual || client->isPortOpen())
            m_client = std::move(client);
        m_held = m_held || !m_client;
        m_wasConnected = false;
        m_port = *port;
        m_opened = midiClock();
    }

private:
    [[nodiscard]] std::string addressOf(Client& client, unsigned port) const
    {
        const std::string name = client.getPortName(port);
        return m_api == RtMidi::WINDOWS_MM ? withoutPlace(name, port) : name;
    }

    void close()
    {
        m_client.reset();
        m_port = {};
        m_held = false;
    }

    /// So that another Pollex's connection to the same keyboard is not taken for ours.
    [[nodiscard]] std::string uniqueName() const
    {
        return m_ownName + '-' + std::to_string(QCoreApplication::applicationPid());
    }

    RtMidi::Api m_api;
    std::string m_ownName;
    MessageQueue* m_queue;
    std::unique_ptr<Client> m_scout; ///< It only lists ports.
    PortList m_list;
    std::unique_ptr<Client> m_client;
    PortList::Port m_port;
    double m_opened = 0;
    bool m_wasConnected = false; ///< Since it was opened.
    bool m_held = false;         ///< The last try came to nothing.
};

class MidiPorts::System {
public:
    System(RtMidi::Api api, std::unique_ptr<SystemWatch> itsWatch, MessageQueue& queue)
        : watch(std::move(itsWatch)), in(api, "in", &queue), out(api, "out", nullptr)
    {
    }

    std::unique_ptr<SystemWatch> watch;
    PortsOneWay<RtMidiIn> in;
    PortsOneWay<RtMidiOut> out;
};

bool MidiPorts::hasVirtualPorts()
{
    return std::ranges::count(compiledApis(), RtMidi::WINDOWS_MM) == 0;
}

MidiPorts::MidiPorts() : m_inbox(compiledApis().size()), m_systems(compiledApis().size()) {}

MidiPorts::~MidiPorts() = default;

MidiPorts::Report MidiPorts::update(const QString& wantedInput, const QString& wantedOutput)
{
    std::vector<System*> running;
    for (std::size_t place = 0; const RtMidi::Api api : compiledApis()) {
        std::unique_ptr<System>& system = m_systems[place];
        if (system && !system->watch->isAlive())
            system.reset();
        if (auto watch = system ? nullptr : watchOf(api))
            system = std::make_unique<System>(api, std::move(watch), m_inbox.queue(place));
        if (system)
            running.push_back(system.get());
        ++place;
    }

    State state{.hasSystem = !running.empty()};
    QString stillOpen;
    for (System* system : running) {
        state.inputs << system->in.look(*system->watch);
        state.outputs << system->out.look(*system->watch);
        stillOpen = std::max(stillOpen, system->in.openPort());
    }
    // An open input stays, even if another whose name also fits has come.
    const bool sameWish = std::exchange(m_wantedInput, wantedInput) == wantedInput;
    const QString input = sameWish && !stillOpen.isEmpty() ? stillOpen
                          : wantedInput == virtualPort     ? wantedInput
                                                           : choosePort(state.inputs, wantedInput);
    for (System* system : running) {
        system->in.connect(input);
        system->out.connect(choosePort(state.outputs, wantedOutput));
        state.input = std::max(state.input, system->in.openPort());
        state.output = std::max(state.output, system->out.openPort());
        state.heldInput = std::max(state.heldInput, system->in.heldPort());
        state.heldOutput = std::max(state.heldOutput, system->out.heldPort());
    }
    const QString before = std::exchange(m_input, state.input);
    return {state, sameWish && stillOpen.isEmpty() && state.heldInput.isEmpty() ? before : QString()};
}

void MidiPorts::send(const MidiMessage& message)
{
    const std::array bytes{message.status, message.first, message.second};
    for (const std::unique_ptr<System>& system : m_systems)
        if (system && system->out.client() != nullptr)
            system->out.client()->sendMessage(bytes.data(), bytes.size());
}

} // namespace pollex
