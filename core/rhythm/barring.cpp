#include "core/rhythm/barring.h"

#include "core/rhythm/ticks.h"

#include <algorithm>
#include <cmath>

namespace pollex {

int Barring::barTicks() const
{
    return 4 * ticks::quarter * metre.beats / metre.beatType;
}

int Barring::beatTicks() const
{
    return metre.beatType >= 8 && metre.beats % 3 == 0 ? 12 * ticks::quarter / metre.beatType
                                                       : 4 * ticks::quarter / std::max(metre.beatType, 4);
}

int Barring::written(const Moment& moment) const
{
    return int(std::lround(moment.tick * scale));
}

Level Barring::levelOf(int place) const
{
    if (place == 0)
        return Level::Bar;
    if (place % beatTicks() == 0)
        return 2 * place == barTicks() && place > beatTicks() ? Level::HalfBar : Level::Beat;
    for (const auto& [value, level] : {std::pair(12, Level::Eighth), {6, Level::Sixteenth}, {8, Level::Triplet}})
        if (place % beatTicks() % value == 0)
            return level;
    return ticks::areWritable(place) ? Level::Finer : Level::Unwritable;
}

std::vector<double> writableScales(std::span<const Moment> moments)
{
    const double tempo = averageTempo(moments);
    const auto unwritable = [&](double scale) {
        return std::ranges::count_if(moments, [&](const Moment& moment) {
            const double tick = moment.tick * scale;
            return std::abs(tick - std::round(tick)) > 0.01 || !ticks::areWritable(int(std::lround(tick)));
        });
    };
    const auto most = unwritable(1) + std::ssize(moments) / 100;
    std::vector<double> scales;
    for (const double scale : usualScales)
        if (scale == 1 || (tempo * scale > 30 && tempo * scale < 260 && unwritable(scale) <= most))
            scales.push_back(scale);
    return scales;
}

} // namespace pollex
