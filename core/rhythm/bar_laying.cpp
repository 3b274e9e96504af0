#include "core/rhythm/bar_laying.h"

#include "core/rhythm/clock.h"
#include "core/rhythm/ticks.h"
#include "core/rhythm/trills.h"
#include "core/support/errors.h"
#include "core/support/limits.h"

#include <fmt/core.h>

#include <algorithm>

namespace pollex {
namespace {

/// The signature of a bar that is not as long as those of `metre`.
TimeSignature signatureOf(int length, TimeSignature metre)
{
    int type = metre.beatType;
    while (type < 32 && length * type % (4 * ticks::quarter) != 0)
        type *= 2;
    return {std::max(length * type / (4 * ticks::quarter), 1), type};
}

/// Gives the piece tempi by which its moments are the path's steps apart. Returns the tick of the first.
int retime(Piece& piece, std::span<const Moment> moments, const FoundBars& found)
{
    const Barring& barring = found.barring;
    std::vector<int> written{barring.written(moments.front())};
    for (const Placing& placing : std::span(found.path).subspan(1))
        written.push_back(written.back() + placing.step);
    if (std::ranges::equal(written, moments, {}, {}, [&](const Moment& moment) { return barring.written(moment); })) {
        piece.tempi = scaledTempi(std::move(piece.tempi), barring.scale);
        return written.front();
    }

    const TempoMap heard(piece.tempi);
    std::vector<ClockPoint> points;
    points.reserve(moments.size());
    for (std::size_t n = 0; n < moments.size(); ++n)
        points.push_back(
            {double(written[n]) / ticks::quarter, heard.seconds(double(moments[n].tick) / ticks::quarter)});
    constexpr double closely = 0.01;
    const Clock clock = fitClock(points, 60 / (usualTempo(piece) * barring.scale), closely);
    const int added = clock.addedQuarters * ticks::quarter;
    for (const std::size_t n : timedNotesOf(piece)) {
        const int tick = tickAt(heard, piece.notes[n].beat());
        const auto moment = std::ranges::lower_bound(moments.first(moments.size() - 1), tick, {}, &Moment::tick);
        writeAt(piece.notes[n], written[std::size_t(moment - moments.begin())] + added, clock.map);
    }
    piece.tempi = clock.map.tempi();
    return written.front() + added;
}

} // namespace

void addBars(Piece& piece, int from, TimeSignature metre, std::span<const int> lines)
{
    const TempoMap map(piece.tempi);
    const int length = Barring{1, metre}.barTicks();
    const int last = tickAt(map, std::ranges::max(piece.notes, {}, &Note::beat).beat());
    auto line = lines.begin();
    int number =
        piece.bars.empty() ? int((from - *line) % length == 0) : std::atoi(piece.bars.back().number.c_str()) + 1;
    for (int start = from, end = 0; start <= last; start = end) {
        if (piece.bars.size() == limits::bars)
            throw Error(fmt::format("there are more bars than the limit of {}", limits::bars));
        end = start + length - ticks::within(start - *line, length);
        // What is left over before a fresh start makes a bar longer rather than a very short one.
        for (; line + 1 != lines.end() && line[1] < end + length / 2; ++line)
            end = line[1] > start ? line[1] : end;
        const auto [beats, type] = number == 0 ? metre : signatureOf(end - start, metre);
        const double seconds = std::max(map.seconds(double(start) / ticks::quarter) - 1e-9, 0.0);
        piece.bars.push_back({seconds, std::to_string(number++), beats, type});
    }
}

void layBars(Piece& piece, std::span<const Moment> moments, const FoundBars& found, bool isPickupChosen)
{
    const Barring& barring = found.barring;
    const int first = retime(piece, moments, found);
    std::vector<int> lines;
    for (int tick = first; const Placing& placing : found.path) {
        tick += placing.step;
        const int line = tick + ticks::within(-placing.place, barring.barTicks());
        if (lines.empty() || (!isPickupChosen && (line - lines.back()) % barring.barTicks() != 0))
            lines.push_back(line);
    }
    // A pickup starts on a sixteenth, and most of a bar is written as a whole one that starts with a rest.
    const int place = found.path.front().place;
    const bool fillsBar = !isPickupChosen && place < barring.beatTicks() && 2 * place < barring.barTicks();
    const int rest = fillsBar ? place : place % 3 == 0 ? 0 : place % barring.beatTicks();
    piece.bars.clear();
    addBars(piece, rest <= first ? first - rest : first, barring.metre, lines);
}

} // namespace pollex
