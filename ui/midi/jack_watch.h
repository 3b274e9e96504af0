#pragma once

#include <atomic>

namespace pollex {

/// Knows whether the JACK server runs, which RtMidi cannot tell: after the server's death its clients go on listing
/// the last ports that they saw. Without JACK's library at build time, the server is never found.
class JackWatch {
public:
    /// Connects if a server runs, and never starts one.
    JackWatch();
    ~JackWatch();
    JackWatch(const JackWatch&) = delete;
    JackWatch& operator=(const JackWatch&) = delete;

    [[nodiscard]] bool isAlive() const { return m_client != nullptr && !m_died; }

private:
    void* m_client = nullptr;
    std::atomic<bool> m_died = false;
};

} // namespace pollex
