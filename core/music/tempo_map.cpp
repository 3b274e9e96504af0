#include "core/music/tempo_map.h"

#include <algorithm>

namespace pollex {

TempoMap::TempoMap(std::span<const Tempo> tempi)
{
    for (const Tempo& tempo : tempi)
        change(quarters(tempo.start), tempo.quartersPerMinute);
}

void TempoMap::change(double quarters, double quartersPerMinute)
{
    if (quarters <= m_quarters.back()) {
        m_tempi.back().quartersPerMinute = quartersPerMinute;
    } else if (quartersPerMinute != m_tempi.back().quartersPerMinute) {
        m_tempi.push_back({seconds(quarters), quartersPerMinute});
        m_quarters.push_back(quarters);
    }
}

double TempoMap::seconds(double quarters) const
{
    const auto at = static_cast<std::size_t>(std::upper_bound(m_quarters.begin() + 1, m_quarters.end(), quarters) -
                                             m_quarters.begin() - 1);
    return m_tempi[at].start + (quarters - m_quarters[at]) * 60 / m_tempi[at].quartersPerMinute;
}

double TempoMap::quarters(double seconds) const
{
    const auto at = static_cast<std::size_t>(
        std::ranges::upper_bound(m_tempi.begin() + 1, m_tempi.end(), seconds, {}, &Tempo::start) - m_tempi.begin() - 1);
    return m_quarters[at] + (seconds - m_tempi[at].start) * m_tempi[at].quartersPerMinute / 60;
}

} // namespace pollex
