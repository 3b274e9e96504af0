#include "core/formats/musicxml/write/rhythm.h"

#include <algorithm>
#include <numeric>

namespace pollex {
namespace {

constexpr std::array<NoteValue, 16> noteValues{{
    {96, "whole"},
    {72, "half", true},
    {48, "half"},
    {36, "quarter", true},
    {24, "quarter"},
    {18, "eighth", true},
    {16, "quarter", false, true},
    {12, "eighth"},
    {12, "eighth", true, true},
    {9, "16th", true},
    {8, "eighth", false, true},
    {6, "16th"},
    {6, "16th", true, true},
    {4, "16th", false, true},
    {3, "32nd"},
    {2, "32nd", false, true},
}};

std::size_t flagsOf(const RhythmSign& sign)
{
    const std::string_view type = sign.value.type;
    return sign.chord == nullptr ? 0 : type == "eighth" ? 1 : type == "16th" ? 2 : type == "32nd" ? 3 : 0;
}

/// Into how many a voice divides a beat as a tuplet, or 0. A plain eighth under sextuplets needs none of its own.
int tupletOf(const QuantisedPiece::Beat& beat, std::span<const QuantisedPiece::Chord> voice)
{
    QuantisedPiece::Ticks step = QuantisedPiece::quarter;
    for (auto chord = std::ranges::upper_bound(voice, beat.start, {}, &QuantisedPiece::Chord::end);
         chord != voice.end() && chord->start < beat.start + beat.length; ++chord)
        for (const auto time : {chord->start, chord->end})
            if (time > beat.start && time < beat.start + beat.length)
                step = std::gcd(step, time - beat.start);
    const bool isSextuplet = beat.length == QuantisedPiece::quarter && step < QuantisedPiece::quarter / 3;
    return step % 3 == 0 ? 0 : isSextuplet ? 6 : 3;
}

void addStretch(const QuantisedPiece& grid, QuantisedPiece::Ticks barStart,
                std::span<const QuantisedPiece::Chord> voice, const QuantisedPiece::Chord* chord,
                QuantisedPiece::Ticks time, QuantisedPiece::Ticks end, std::vector<RhythmSign>& signs)
{
    const auto inTriplets = [&](const QuantisedPiece::Beat& beat) { return tupletOf(beat, voice) > 0; };
    while (time < end) {
        const auto& beat = grid.beats[grid.beatAt(time)];
        const auto beatEnd = beat.start + beat.length;
        const bool triplet = inTriplets(beat) && (time > beat.start || end < beatEnd);
        const auto fits = [&](const NoteValue& value) {
            const auto stop = time + value.ticks;
            const auto& last = grid.beats[grid.beatAt(stop)];
            const bool onBeat = stop == last.start || stop == last.start + last.length;
            const bool mayStopWithin = !inTriplets(last) && beat.length == QuantisedPiece::quarter && chord != nullptr;
            // A long rest is not dotted, and starts on a beat as strong as it is long.
            const bool restFits = chord != nullptr || value.ticks <= beat.length ||
                                  (value.ticks % (2 * beat.length) == 0 && (time - barStart) % value.ticks == 0);
            return restFits && value.triplet == triplet && stop <= end &&
                   (stop <= beatEnd || (time == beat.start && (onBeat || mayStopWithin)));
        };
        const auto* found = std::ranges::find_if(noteValues, fits);
        const NoteValue value = found != noteValues.end() ? *found : NoteValue{std::min(end, beatEnd) - time, "32nd"};
        signs.push_back({chord, time, value,
                         !triplet                        ? ""
                         : time == beat.start            ? "start"
                         : time + value.ticks == beatEnd ? "stop"
                                                         : "",
                         triplet ? tupletOf(beat, voice) : 0});
        time += value.ticks;
    }
}

void beam(std::span<RhythmSign> group)
{
    for (std::size_t n = 0; n < group.size() && group.size() > 1; ++n) {
        for (std::size_t level = 0; level < flagsOf(group[n]); ++level) {
            const bool before = n > 0 && flagsOf(group[n - 1]) > level;
            const bool after = n + 1 < group.size() && flagsOf(group[n + 1]) > level;
            group[n].beams.emplace_back(before && after ? "continue"
                                        : before        ? "end"
                                        : after         ? "begin"
                                        : n == 0        ? "forward hook"
                                                        : "backward hook");
        }
    }
}

} // namespace

std::vector<RhythmSign> writeRhythm(const QuantisedPiece& grid, const QuantisedPiece::Measure& measure,
                                    std::span<const QuantisedPiece::Chord> chords)
{
    std::vector<RhythmSign> signs;
    const auto start = grid.beats[measure.beats.first].start;
    auto time = start;
    const auto end = grid.beats[measure.beats.last - 1].start + grid.beats[measure.beats.last - 1].length;
    for (const QuantisedPiece::Chord& chord : chords) {
        addStretch(grid, start, chords, nullptr, time, chord.start, signs);
        addStretch(grid, start, chords, &chord, std::max(time, chord.start), std::min(chord.end, end), signs);
        time = chord.end;
    }
    addStretch(grid, start, chords, nullptr, time, end, signs);

    for (auto first = signs.begin(), last = first; first != signs.end(); first = std::max(last, first + 1)) {
        last = std::find_if(first, signs.end(), [&](const RhythmSign& sign) {
            return flagsOf(sign) == 0 || grid.beatAt(sign.start) != grid.beatAt(first->start);
        });
        beam({first, last});
    }
    return signs;
}

} // namespace pollex
