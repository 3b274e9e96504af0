#include "core/formats/midi/midi_bars.h"

#include "core/support/limits.h"

#include <fmt/core.h>

#include <algorithm>

namespace pollex {

std::vector<Bar> countBars(std::vector<MidiContents::Metre> metres, double ticksPerQuarter, TimeSpan music,
                           const TempoMap& map)
{
    if (metres.empty())
        return {};
    std::ranges::stable_sort(metres, {}, &MidiContents::Metre::tick);
    const auto quartersOf = [&](const MidiContents::Metre& metre) { return double(metre.tick) / ticksPerQuarter; };
    const auto lengthOf = [](const auto& bar) { return 4.0 * bar.beats / bar.beatType; };
    std::vector<Bar> bars;
    MidiContents::Metre metre;
    auto next = metres.begin();
    // The silence before the first signature has no bars. A player may be a little early.
    constexpr double early = 0.1;
    double quarters = map.seconds(quartersOf(*next)) < music.start + early ? quartersOf(*next) : 0;
    while (map.seconds(quarters) < music.end - 1e-3) {
        while (next != metres.end() && quartersOf(*next) <= quarters + 1e-6)
            metre = *next++;
        if (bars.size() == limits::bars)
            throw Error(fmt::format("there are more bars than the limit of {}", limits::bars));
        bars.push_back({map.seconds(quarters), {}, metre.beats, metre.beatType});
        quarters += lengthOf(metre);
        if (next != metres.end())
            quarters = std::min(quarters, quartersOf(*next));
    }

    const bool hasPickup = bars.size() > 1 &&
                           map.quarters(bars[1].start) - map.quarters(bars[0].start) < lengthOf(bars[1]) - 0.01 &&
                           (bars.size() == 2 || lengthOf(bars[2]) == lengthOf(bars[1]));
    if (hasPickup)
        std::tie(bars[0].beats, bars[0].beatType) = std::tie(bars[1].beats, bars[1].beatType);
    for (int number = hasPickup ? 0 : 1; Bar & bar : bars)
        bar.number = std::to_string(number++);
    return bars;
}

bool hasFullBarsOnly(const Piece& piece)
{
    return std::ranges::all_of(piece.bars, [&](const Bar& bar) {
        return bar.number != "0" && bar.beats == piece.bars[0].beats && bar.beatType == piece.bars[0].beatType;
    });
}

} // namespace pollex
