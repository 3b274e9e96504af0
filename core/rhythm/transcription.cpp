#include "core/rhythm/transcription.h"

#include "core/rhythm/bar_finding.h"
#include "core/rhythm/clock.h"
#include "core/rhythm/ticks.h"
#include "core/support/errors.h"
#include "core/support/limits.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace pollex {
namespace {

/// Longer pieces than any that is played would take minutes.
constexpr std::size_t mostNotesToHear = 200'000;

int tickAt(const TempoMap& map, double seconds)
{
    return int(std::lround(map.quarters(seconds) * ticks::quarter));
}

bool isCompound(TimeSignature metre)
{
    return metre.beatType >= 8 && metre.beats % 3 == 0;
}

/// The signature of a bar that is not as long as those of `metre`.
TimeSignature signatureOf(int length, TimeSignature metre)
{
    int type = metre.beatType;
    while (type < 32 && length * type % (4 * ticks::quarter) != 0)
        type *= 2;
    return {std::max(length * type / (4 * ticks::quarter), 1), type};
}

/// Adds bars to the piece's, from a tick to its last note.
void addBars(Piece& piece, int from, const FoundBars& found)
{
    const TempoMap map(piece.tempi);
    const TimeSignature metre = found.barring.metre;
    const int length = found.barring.barTicks();
    const int last = tickAt(map, std::ranges::max(piece.notes, {}, &Note::beat).beat());
    int phase = found.barring.phase;
    auto shift = found.shifts.begin();
    int number =
        piece.bars.empty() ? int((from - phase) % length == 0) : std::atoi(piece.bars.back().number.c_str()) + 1;
    for (int start = from, end = 0; start <= last; start = end) {
        if (piece.bars.size() == limits::bars)
            throw Error(fmt::format("there are more bars than the limit of {}", limits::bars));
        end = start + length - ticks::within(start - phase, length);
        // What is left over before a shift makes a bar longer rather than a very short one.
        for (; shift != found.shifts.end() && shift->from < end + length / 2; ++shift) {
            phase = shift->phase;
            end = shift->from > start ? shift->from : end;
        }
        const auto [beats, type] = number == 0 ? metre : signatureOf(end - start, metre);
        const double seconds = std::max(map.seconds(double(start) / ticks::quarter) - 1e-9, 0.0);
        piece.bars.push_back({seconds, std::to_string(number++), beats, type});
    }
}

void layBars(Piece& piece, std::span<const Moment> moments, FoundBars found, std::optional<double> pickup)
{
    Barring& barring = found.barring;
    const int first = barring.written(moments.front());
    if (pickup) {
        barring.phase = first + int(std::lround(*pickup * 4 * ticks::quarter / barring.metre.beatType));
        found.shifts.clear();
    }
    // A pickup starts on a sixteenth, and most of a bar is written as a whole one that starts with a rest.
    const int place = ticks::within(first - barring.phase, barring.barTicks());
    const bool fillsBar = !pickup && place < barring.beatTicks() && 2 * place < barring.barTicks();
    const int rest = fillsBar ? place : place % 3 == 0 ? 0 : place % barring.beatTicks();
    piece.tempi = scaledTempi(std::move(piece.tempi), barring.scale);
    piece.bars.clear();
    addBars(piece, rest <= first ? first - rest : first, found);
}

/// The plain ratio that turns one tempo into about another, if there is one.
std::optional<double> scaleBetween(double tempo, double wanted, std::span<const Moment> moments)
{
    std::vector<double> scales = writableScales(moments);
    scales.insert(scales.end(), {0.25, 0.5, 2, 4});
    const auto misfit = [&](double scale) { return std::abs(std::log(tempo * scale / wanted)); };
    const double best = std::ranges::min(scales, {}, misfit);
    return misfit(best) < 0.08 ? std::optional(best) : std::nullopt;
}

TimeSignature usualMetre(std::span<const Bar> bars)
{
    std::vector<TimeSignature> metres;
    for (const Bar& bar : bars)
        metres.push_back({bar.beats, bar.beatType});
    const auto middle = metres.begin() + std::ssize(metres) / 2;
    std::ranges::nth_element(metres, middle, {}, [](TimeSignature metre) { return Barring{1, metre}.barTicks(); });
    return *middle;
}

} // namespace

FoundBeat transcribe(Piece& piece, const std::stop_token& stop)
{
    if (piece.notes.empty() || piece.notes.size() > mostNotesToHear)
        return piece.tempi.empty() ? FoundBeat::Free : FoundBeat::Stated;
    Piece heard = piece;
    FoundBeat beat = findBeat(heard, {}, stop);
    if (beat != FoundBeat::Free && heard.bars.empty()) {
        const bool isMeant = beat == FoundBeat::Stated && heard.tempi != std::vector{Tempo()};
        const std::vector<Moment> moments = momentsOf(heard);
        const FoundBars found = findBars(moments, isMeant ? std::vector{1.0} : std::vector<double>(), {});
        layBars(heard, moments, found, {});
        beat = beat == FoundBeat::Steady && found.isDoubtful ? FoundBeat::Free : beat;
    }
    if (beat == FoundBeat::Free) {
        piece.tempi.clear();
        piece.bars.clear();
    } else {
        piece = std::move(heard);
    }
    return beat;
}

void checkChoices(const RhythmChoices& choices)
{
    const auto isValue = [](int type, int least) {
        return type >= least && type <= 32 && std::has_single_bit(unsigned(type));
    };
    if (choices.tempo && !(*choices.tempo >= RhythmChoices::slowest && *choices.tempo <= RhythmChoices::fastest))
        throw Error(fmt::format("the tempo must be from {} to {} quarter notes a minute", RhythmChoices::slowest,
                                RhythmChoices::fastest));
    if (choices.metre &&
        (choices.metre->beats < 1 || choices.metre->beats > 32 || !isValue(choices.metre->beatType, 1)))
        throw Error("a metre has 1 to 32 beats of a whole, a half, a quarter, an eighth, a 16th or a 32nd");
    if (choices.pickup && !(*choices.pickup >= 0 && *choices.pickup < (choices.metre ? choices.metre->beats : 32)))
        throw Error("the pickup must be shorter than a bar");
    if (choices.pickup && choices.metre && std::fmod(*choices.pickup * 32 / choices.metre->beatType, 1) != 0)
        throw Error(fmt::format("the pickup is counted in notes of 1/{}, and must be a whole number of thirty-seconds",
                                choices.metre->beatType));
    if (choices.shortestNote && !isValue(*choices.shortestNote, 4))
        throw Error("the shortest note must be 4, 8, 16 or 32");
}

void setRhythm(Piece& piece, const RhythmChoices& choices)
{
    checkChoices(choices);
    piece.shortestNote = choices.shortestNote.value_or(piece.shortestNote);
    if (piece.notes.empty() || (!piece.bars.empty() && !choices.tempo && !choices.metre && !choices.pickup))
        return;
    if (piece.tempi.empty())
        findBeat(piece);
    std::vector<Moment> moments = momentsOf(piece);
    std::optional<double> scale;
    std::optional<TimeSignature> metre = choices.metre;
    if (choices.tempo) {
        scale = scaleBetween(usualTempo(piece), *choices.tempo, moments);
        if (!scale) {
            findBeat(piece, choices.tempo);
            moments = momentsOf(piece);
            scale = 1;
        }
    }
    // The note values stay, unless triplets may become a compound metre or the other way round.
    if (!piece.bars.empty() && scale.value_or(1) == 1) {
        metre = metre.value_or(usualMetre(piece.bars));
        if (isCompound(*metre) == isCompound(usualMetre(piece.bars)))
            scale = 1;
    }
    const FoundBars found = findBars(moments, scale ? std::vector{*scale} : std::vector<double>(),
                                     metre ? std::vector{*metre} : std::vector<TimeSignature>());
    checkChoices({.metre = found.barring.metre, .pickup = choices.pickup});
    layBars(piece, moments, found, choices.pickup);
}

RhythmChoices rhythmOf(const Piece& piece)
{
    const TempoMap map(piece.tempi);
    const Barring barring{1, usualMetre(piece.bars)};
    const int first = piece.bars.size() < 2 ? 0 : tickAt(map, piece.bars[1].start) - tickAt(map, piece.bars[0].start);
    return {usualTempo(piece), barring.metre,
            first < barring.barTicks() ? double(first * barring.metre.beatType) / (4 * ticks::quarter) : 0,
            piece.shortestNote};
}

std::string describeRhythm(const Piece& piece)
{
    const TimeSignature metre = usualMetre(piece.bars);
    return fmt::format("in {}/{} at {:.0f} quarter notes a minute{}", metre.beats, metre.beatType, usualTempo(piece),
                       rhythmOf(piece).pickup > 0 ? ", with a pickup" : "");
}

void startBarAt(Piece& piece, std::size_t note)
{
    const TempoMap map(piece.tempi);
    const int tick = tickAt(map, piece.notes[note].beat());
    const Barring barring{1, usualMetre(piece.bars), tick};
    const std::size_t bar = barAt(piece.bars, piece.notes[note].beat());
    const bool isEarly = bar < 2;
    const int from = isEarly ? int(momentsOf(piece).front().ticks) : tickAt(map, piece.bars[bar].start);
    piece.bars.resize(isEarly ? 0 : bar);
    addBars(piece, from, {barring});
}

PickupDoubt mendUnmarkedPickup(Piece& piece)
{
    const TimeSignature metre = usualMetre(piece.bars);
    const std::vector<Moment> moments = momentsOf(piece);
    const std::optional<UnmarkedPickup> pickup = findUnmarkedPickup(moments, metre);
    if (!pickup || !pickup->isSure)
        return pickup ? PickupDoubt::Suspected : PickupDoubt::None;
    layBars(piece, moments, {{1, metre}}, double(pickup->ticks * metre.beatType) / (4 * ticks::quarter));
    return PickupDoubt::Mended;
}

bool keepsToABeat(const Piece& piece, std::size_t notes)
{
    if (!piece.tempi.empty())
        return true;
    Piece heard{
        .notes = {piece.notes.begin(), piece.notes.begin() + std::ptrdiff_t(std::min(notes, piece.notes.size()))}};
    return transcribe(heard) != FoundBeat::Free;
}

} // namespace pollex
