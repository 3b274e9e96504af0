#pragma once

#include <array>
#include <cstdint>

namespace pollex {

/// A channel message from a keyboard, stamped in seconds by any steady clock.
struct MidiMessage {
    double time = 0;
    std::uint8_t status = 0;
    std::uint8_t first = 0;
    std::uint8_t second = 0;

    [[nodiscard]] bool pressesKey() const;
    [[nodiscard]] bool releasesKey() const;
};

/// A keyboard in layer mode sends each key on two or more channels. This tells the copies from the key itself.
class LayerFilter {
public:
    /// No finger strikes a key twice within this many seconds.
    static constexpr double window = 0.025;

    /// Must be shown every message, in order.
    [[nodiscard]] bool isCopy(const MidiMessage& message);

private:
    /// Each has a bit for a channel.
    struct Key {
        double struck = 0;
        unsigned channels = 0; ///< That have sent this strike.
        unsigned copies = 0;   ///< Whose release is still to come.
    };

    std::array<Key, 128> m_keys;
};

} // namespace pollex
