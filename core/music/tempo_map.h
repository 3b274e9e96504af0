#pragma once

#include "core/music/piece.h"

namespace pollex {

/// Converts between seconds and quarter notes from the start. Until the first change the tempo is 120.
class TempoMap {
public:
    TempoMap() = default;
    explicit TempoMap(std::span<const Tempo> tempi);

    /// Changes must come in order; a later one at the same place replaces the earlier.
    void change(double quarters, double quartersPerMinute);

    [[nodiscard]] double seconds(double quarters) const;
    [[nodiscard]] double quarters(double seconds) const;
    [[nodiscard]] const std::vector<Tempo>& tempi() const { return m_tempi; }

private:
    std::vector<Tempo> m_tempi{Tempo()};
    std::vector<double> m_quarters{0};
};

} // namespace pollex
