// Platform: JACK, where it is installed.
#include "ui/midi/jack_watch.h"

#ifdef POLLEX_HAS_JACK
#include <jack/jack.h>
#endif

namespace pollex {

JackWatch::JackWatch()
{
#ifdef POLLEX_HAS_JACK
    // JACK would print five lines each time that no server is found.
    jack_set_error_function([](const char*) {});
    jack_set_info_function([](const char*) {});
    jack_client_t* client = jack_client_open("Pollex watch", JackNoStartServer, nullptr);
    m_client = client;
    if (client != nullptr) {
        jack_on_shutdown(client, [](void* died) { *static_cast<std::atomic<bool>*>(died) = true; }, &m_died);
        jack_activate(client);
    }
#endif
}

JackWatch::~JackWatch()
{
#ifdef POLLEX_HAS_JACK
    if (m_client != nullptr)
        jack_client_close(static_cast<jack_client_t*>(m_client));
#endif
}

} // namespace pollex
