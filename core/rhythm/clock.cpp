#include "core/rhythm/clock.h"

#include "core/rhythm/ticks.h"

#include <algorithm>
#include <cmath>

namespace pollex {
namespace {

/// One point for each place, at the mean of its times.
std::vector<ClockPoint> meansOf(std::span<const ClockPoint> points)
{
    constexpr double shortestQuarter = 0.05;
    std::vector<ClockPoint> means;
    for (auto first = points.begin(), last = first; first != points.end(); first = last) {
        double sum = 0;
        for (; last != points.end() && last->quarters == first->quarters; ++last)
            sum += last->seconds;
        const ClockPoint mean{first->quarters, sum / double(last - first)};
        if (means.empty() ||
            mean.seconds - means.back().seconds > shortestQuarter * (mean.quarters - means.back().quarters))
            means.push_back(mean);
    }
    return means;
}

/// The furthest point that a straight line from `first` reaches while it stays near those between.
std::size_t endOfLine(std::span<const ClockPoint> points, std::size_t first, double near)
{
    double least = 0;
    double most = std::numeric_limits<double>::infinity();
    std::size_t end = first + 1;
    for (std::size_t n = first + 1; n < points.size() && least <= most; ++n) {
        const double quarters = points[n].quarters - points[first].quarters;
        const double seconds = points[n].seconds - points[first].seconds;
        end = seconds >= least * quarters && seconds <= most * quarters ? n : end;
        least = std::max(least, (seconds - near) / quarters);
        most = std::min(most, (seconds + near) / quarters);
    }
    return end;
}

} // namespace

Clock fitClock(std::span<const ClockPoint> points, double quarter, double near)
{
    const std::vector<ClockPoint> means = meansOf(points);
    const auto [firstPlace, firstTime] = means.front();
    Clock clock;
    // The silence before the first note lasts whole quarters, at a tempo of its own.
    clock.addedQuarters = std::max(int(std::lround(firstTime / quarter - firstPlace)), 0);
    constexpr double briefest = 0.005;
    const bool startsAtOnce = firstTime < briefest && firstPlace == 0;
    if (!startsAtOnce) {
        clock.addedQuarters = std::max(clock.addedQuarters, firstPlace == 0 ? 1 : 0);
        clock.map.change(0, 60 * (firstPlace + clock.addedQuarters) / std::max(firstTime, briefest));
    }
    clock.map.change(firstPlace + clock.addedQuarters, 60 / quarter);
    for (std::size_t first = 0, end = 0; first + 1 < means.size(); first = end) {
        end = endOfLine(means, first, near);
        const double start = means[first].quarters + clock.addedQuarters;
        const double seconds = std::max(means[end].seconds - clock.map.seconds(start), briefest);
        clock.map.change(start, 60 * (means[end].quarters - means[first].quarters) / seconds);
    }
    return clock;
}

int tickAt(const TempoMap& map, double seconds)
{
    return int(std::lround(map.quarters(seconds) * ticks::quarter));
}

void writeAt(Note& note, int tick, const TempoMap& map)
{
    // Rounded up, so that the first note of a bar is never before it.
    constexpr double most = 2000;
    const double early = 1000 * (map.seconds(double(tick) / ticks::quarter) - note.onset);
    note.earlyMilliseconds = static_cast<std::int16_t>(std::clamp(std::ceil(early - 1e-6), -most, most));
}

std::vector<Tempo> scaledTempi(std::vector<Tempo> tempi, double scale)
{
    for (Tempo& tempo : tempi)
        tempo.quartersPerMinute *= scale;
    return tempi;
}

double usualTempo(const Piece& piece)
{
    std::vector<double> tempi;
    for (const Note& note : piece.notes)
        if (const auto next = std::ranges::upper_bound(piece.tempi, note.beat(), {}, &Tempo::start);
            next != piece.tempi.begin())
            tempi.push_back(next[-1].quartersPerMinute);
    if (tempi.empty())
        return Tempo().quartersPerMinute;
    const auto middle = tempi.begin() + std::ssize(tempi) / 2;
    std::ranges::nth_element(tempi, middle);
    return *middle;
}

} // namespace pollex
