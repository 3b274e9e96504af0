#include "core/live/beat.h"
#include "core/music/tempo_map.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

namespace pollex {

Beat Beat::of(const Piece& piece, double time)
{
    const auto next = std::ranges::upper_bound(piece.tempi, time, {}, &Tempo::start);
    const double quarters = next == piece.tempi.begin() ? Tempo().quartersPerMinute : next[-1].quartersPerMinute;
    const Bar bar = piece.bars.empty() ? Bar() : piece.bars[barAt(piece.bars, time)];
    const int grouped = bar.beats > 3 && bar.beats % 3 == 0 ? 3 : 1;
    return {quarters * bar.beatType / 4 / grouped, bar.beats / grouped};
}

std::vector<Click> clicksOf(const Piece& piece)
{
    const TempoMap map(piece.tempi);
    std::vector<Click> clicks;
    for (std::size_t n = 0; n < piece.bars.size(); ++n) {
        const Bar& bar = piece.bars[n];
        const double full = 4.0 * bar.beats / bar.beatType;
        const double start = map.quarters(bar.start);
        const double end = n + 1 < piece.bars.size() ? map.quarters(piece.bars[n + 1].start) : start + full;
        const int beats = Beat::of(piece, bar.start).perBar;
        for (int beat = 0; beat < beats; ++beat)
            if (const double place = (n == 0 ? std::min(end - full, start) : start) + full * beat / beats;
                place > start - 1e-3 && place < end - 1e-3)
                clicks.push_back({map.seconds(std::max(place, start)), beat == 0});
    }
    return clicks;
}

void fitToBeat(Piece& take, Beat beat, double downbeat)
{
    if (take.notes.empty())
        return;
    // The click is heard late, and players lean one way or the other, so the grid of half beats moves to the notes.
    const double turn = 2 * std::numbers::pi / (beat.seconds() / 2);
    std::complex<double> lean = 1;
    for (const Note& note : take.notes)
        lean += std::polar(1.0, turn * (note.onset - downbeat));
    downbeat += std::arg(lean) / turn;

    const double early = beat.seconds() / 8;
    const double bar = beat.perBar * beat.seconds();
    const double start = downbeat + bar * std::floor((take.notes.front().onset + early - downbeat) / bar);
    const auto shifted = [&](double time) { return std::max(time - start, 0.0); };
    for (Note& note : take.notes) {
        note.onset = shifted(note.onset);
        note.offset = shifted(note.offset);
    }
    for (TimeSpan& span : take.pedal)
        span = {shifted(span.start), shifted(span.end)};
    take.tempi = {{0, beat.perMinute}};
    take.bars.clear();
    for (int number = 0; number * bar <= take.notes.back().onset + early; ++number)
        take.bars.push_back({number * bar, std::to_string(number + 1), beat.perBar, 4});
}

} // namespace pollex
