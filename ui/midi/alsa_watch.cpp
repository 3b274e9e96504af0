// Platform: the ALSA sequencer. Without its library at build time, a connection is taken on trust.
#include "ui/midi/system_watch.h"

#include <QFileInfo>

#ifdef POLLEX_HAS_ALSA
#include <alsa/asoundlib.h>

namespace pollex {
namespace {

class AlsaWatch final : public SystemWatch {
public:
    explicit AlsaWatch(snd_seq_t* sequencer) : m_sequencer(sequencer, snd_seq_close) {}

    /// RtMidi's address ends with the numbers of the client and the port, as in "Piano:Piano MIDI 1 24:0".
    [[nodiscard]] bool isConnected(const std::string& address, const std::string& ours) const override
    {
        snd_seq_addr_t theirs{};
        if (snd_seq_parse_address(m_sequencer.get(), &theirs, address.substr(address.rfind(' ') + 1).c_str()) < 0)
            return true;
        snd_seq_query_subscribe_t* query = nullptr;
        snd_seq_port_info_t* port = nullptr;
        snd_seq_query_subscribe_alloca(&query);
        snd_seq_port_info_alloca(&port);
        const auto findSubscriber = [&](snd_seq_query_subs_type_t direction, int index) {
            snd_seq_query_subscribe_set_root(query, &theirs);
            snd_seq_query_subscribe_set_type(query, direction);
            snd_seq_query_subscribe_set_index(query, index);
            return snd_seq_query_port_subscribers(m_sequencer.get(), query) >= 0;
        };
        for (const auto direction : {SND_SEQ_QUERY_SUBS_READ, SND_SEQ_QUERY_SUBS_WRITE}) {
            for (int index = 0; findSubscriber(direction, index); ++index) {
                const snd_seq_addr_t* other = snd_seq_query_subscribe_get_addr(query);
                if (snd_seq_get_any_port_info(m_sequencer.get(), other->client, other->port, port) >= 0 &&
                    ours == snd_seq_port_info_get_name(port))
                    return true;
            }
        }
        return false;
    }

private:
    std::unique_ptr<snd_seq_t, int (*)(snd_seq_t*)> m_sequencer;
};

} // namespace
} // namespace pollex
#endif

std::unique_ptr<pollex::SystemWatch> pollex::watchAlsa()
{
    if (!QFileInfo("/dev/snd/seq").isWritable()) // Trying it would print an error each time.
        return nullptr;
#ifdef POLLEX_HAS_ALSA
    if (snd_seq_t* sequencer = nullptr; snd_seq_open(&sequencer, "default", SND_SEQ_OPEN_DUPLEX, 0) >= 0)
        return std::make_unique<AlsaWatch>(sequencer);
#endif
    return std::make_unique<SystemWatch>();
}
