#include "core/rhythm/moments.h"

#include "core/rhythm/clock.h"
#include "core/rhythm/ticks.h"
#include "core/rhythm/trills.h"

#include <algorithm>
#include <tuple>

namespace pollex {

std::vector<Moment> momentsOf(const Piece& piece)
{
    const TempoMap map(piece.tempi);
    std::vector<std::tuple<int, int, std::size_t>> placed;
    for (const std::size_t n : timedNotesOf(piece))
        if (const Note& note = piece.notes[n]; !note.marks.has(NoteMark::Grace) || n + 1 == piece.notes.size())
            placed.emplace_back(tickAt(map, note.beat()), note.key(), n);
    std::ranges::sort(placed);

    std::vector<Moment> moments;
    for (const auto& [tick, key, n] : placed) {
        Moment& moment =
            moments.empty() || moments.back().tick != tick ? moments.emplace_back(Moment{tick}) : moments.back();
        moment.notes.push_back(n);
        moment.seconds += (piece.notes[n].onset - moment.seconds) / double(moment.notes.size());
    }
    return moments;
}

double averageTempo(std::span<const Moment> moments)
{
    const double quarters = double(moments.back().tick - moments.front().tick) / ticks::quarter;
    return 60 * (quarters + 0.02) / (std::max(moments.back().seconds - moments.front().seconds, 0.0) + 0.01);
}

} // namespace pollex
