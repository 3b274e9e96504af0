#include "core/formats/musicxml/quantising.h"

#include "core/formats/musicxml/write/hand_copyist.h"
#include "core/music/tempo_map.h"
#include "core/rhythm/clock.h"
#include "core/rhythm/transcription.h"
#include "core/support/errors.h"
#include "core/support/limits.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace pollex {
namespace {

using Ticks = QuantisedPiece::Ticks;

void addMeasure(QuantisedPiece& grid, Ticks length, int count, int unit)
{
    if (grid.measures.size() == limits::bars ||
        grid.beats.size() + std::size_t(length / QuantisedPiece::quarter) > 4 * limits::bars)
        throw Error(fmt::format("the score would be longer than the limit of {} bars", limits::bars));
    const Ticks start = grid.beats.empty() ? 0 : grid.beats.back().start + grid.beats.back().length;
    const std::size_t first = grid.beats.size();
    const Ticks usual = unit >= 8 && count % 3 == 0 ? 3 * QuantisedPiece::quarter / 2 : QuantisedPiece::quarter;
    // The beats of an upbeat are counted from its end.
    for (Ticks done = 0, beat = 0; done < length; done += beat) {
        beat = start == 0 && done == 0 && length * unit < 4 * QuantisedPiece::quarter * count && length % usual != 0
                   ? length % usual
                   : std::min(usual, length - done);
        const Ticks step = beat % 6 == 0 ? 6 : 3;
        grid.beats.push_back({start + done, beat, {step, step}});
    }
    grid.measures.push_back({{first, grid.beats.size()}, count, unit});
}

/// Adds measures like the last until `time` lies within them.
void extendPast(QuantisedPiece& grid, double time)
{
    while (grid.beats.empty() || double(grid.beats.back().start + grid.beats.back().length) <= time) {
        const auto last = grid.measures.empty() ? QuantisedPiece::Measure() : grid.measures.back();
        addMeasure(grid, std::max<Ticks>(32 * last.count / last.unit, 1) * 3, last.count, last.unit);
    }
}

bool isSwung(const Piece& piece, const QuantisedPiece& grid, const TempoMap& map)
{
    constexpr double clearlyLate = 0.06;
    int count = 0;
    double lateness = 0;
    for (const Note& note : piece.notes) {
        const double written = map.quarters(note.beat());
        const Ticks tick = std::llround((written - grid.origin) * QuantisedPiece::quarter);
        if (const auto& beat = grid.beats[grid.beatAt(tick)]; beat.length == QuantisedPiece::quarter &&
                                                              2 * (tick - beat.start) == beat.length &&
                                                              !note.marks.has(NoteMark::Grace)) {
            lateness += map.quarters(note.onset) - written;
            ++count;
        }
    }
    return lateness > clearlyLate * (count + 3);
}

} // namespace

QuantisedPiece::QuantisedPiece(const Piece& piece)
{
    if (piece.tempi.empty() && !piece.notes.empty()) {
        Piece timed = piece;
        setRhythm(timed, {});
        *this = QuantisedPiece(timed);
        return;
    }
    const TempoMap map(piece.tempi);
    origin = piece.bars.empty() ? 0 : map.quarters(piece.bars.front().start);
    const auto ticksAt = [&](double seconds) { return (map.quarters(seconds) - origin) * quarter; };
    quartersPerMinute = usualTempo(piece);

    Ticks done = 0;
    for (std::size_t bar = 0; bar < piece.bars.size(); ++bar) {
        const auto& [start, number, count, unit] = piece.bars[bar];
        const double end = bar + 1 < piece.bars.size() ? ticksAt(piece.bars[bar + 1].start)
                                                       : ticksAt(start) + 4.0 * QuantisedPiece::quarter * count / unit;
        const Ticks length = std::max(std::llround((end - double(done)) / 3), 1LL) * 3;
        addMeasure(*this, length, count, unit);
        done += length;
    }
    double end = ticksAt(piece.end());
    for (const Note& note : piece.notes)
        end = std::max(end, ticksAt(note.beat()));
    extendPast(*this, std::max(end, 0.0) + 2 * quarter);
    for (const Hand hand : bothHands)
        copyHand(piece, hand, *this);
    swings = isSwung(piece, *this, map);

    Ticks last = std::max<Ticks>(done, 1);
    for (const Hand hand : bothHands)
        for (const std::vector<Chord>& voice : voices[hand])
            last = std::max(last, voice.empty() ? 0 : voice.back().end);
    for (; beats[measures.back().beats.first].start >= last; measures.pop_back())
        beats.resize(measures.back().beats.first);
}

std::size_t QuantisedPiece::beatAt(Ticks time) const
{
    return static_cast<std::size_t>(std::ranges::upper_bound(beats.begin() + 1, beats.end(), time, {}, &Beat::start) -
                                    beats.begin() - 1);
}

} // namespace pollex
