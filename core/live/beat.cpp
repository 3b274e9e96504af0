#include "core/live/beat.h"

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
