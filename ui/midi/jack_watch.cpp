// Platform: JACK. Without its library at build time, the server is never found.
#include "ui/midi/system_watch.h"

#ifdef POLLEX_HAS_JACK
#include <jack/jack.h>

#include <atomic>

namespace pollex {
namespace {

class JackWatch final : public SystemWatch {
public:
    explicit JackWatch(jack_client_t* client) : m_client(client, jack_client_close)
    {
        jack_on_shutdown(client, [](void* died) { *static_cast<std::atomic<bool>*>(died) = true; }, &m_died);
        jack_activate(client);
    }

    [[nodiscard]] bool isAlive() const override { return !m_died; }

    [[nodiscard]] bool isConnected(const std::string& address, const std::string& ours) const override
    {
        const jack_port_t* port = jack_port_by_name(m_client.get(), address.c_str());
        const std::unique_ptr<const char*, void (*)(void*)> others(
            port != nullptr ? jack_port_get_all_connections(m_client.get(), port) : nullptr, jack_free);
        for (const char** other = others.get(); other != nullptr && *other != nullptr; ++other)
            if (std::string_view(*other).ends_with(':' + ours))
                return true;
        return false;
    }

private:
    std::atomic<bool> m_died = false;
    std::unique_ptr<jack_client_t, int (*)(jack_client_t*)> m_client;
};

} // namespace

std::unique_ptr<SystemWatch> watchJack()
{
    // JACK would print five lines each time that no server is found.
    jack_set_error_function([](const char*) {});
    jack_set_info_function([](const char*) {});
    jack_client_t* client = jack_client_open("Pollex watch", JackNoStartServer, nullptr);
    return client != nullptr ? std::make_unique<JackWatch>(client) : nullptr;
}

} // namespace pollex
#else
std::unique_ptr<pollex::SystemWatch> pollex::watchJack()
{
    return nullptr;
}
#endif
