#pragma once

#include <memory>
#include <string>

namespace pollex {

/// Knows of a MIDI system what RtMidi cannot tell: after a server's death its clients go on listing the last ports that
/// they saw, and a port stays "open" when its keyboard is unplugged. This one, for other systems, suspects nothing.
class SystemWatch {
public:
    virtual ~SystemWatch() = default;

    [[nodiscard]] virtual bool isAlive() const { return true; }
    /// Whether the port that RtMidi lists as `address` is connected to one that is called `ours`.
    [[nodiscard]] virtual bool isConnected(const std::string& /*address*/, const std::string& /*ours*/) const
    {
        return true;
    }
};

// Each gives null where its system does not run. None starts a server.
[[nodiscard]] std::unique_ptr<SystemWatch> watchJack();
[[nodiscard]] std::unique_ptr<SystemWatch> watchAlsa();

} // namespace pollex
