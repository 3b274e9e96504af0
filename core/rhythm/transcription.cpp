#include "core/rhythm/transcription.h"

#include "core/rhythm/bar_laying.h"
#include "core/rhythm/clock.h"
#include "core/rhythm/ticks.h"
#include "core/support/errors.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace pollex {
namespace {

/// Longer pieces than any that is played would take minutes.
constexpr std::size_t mostNotesToHear = 200'000;
/// With less, more than one chord in ten is expected at a wrong place, and the score is no help.
constexpr double leastConfidence = 0.9;
/// Where the beat is flexible, counting it is not enough: the music itself must show the bars.
constexpr double leastClarity = 0.75;

bool isCompound(TimeSignature metre)
{
    return metre.beatType >= 8 && metre.beats % 3 == 0;
}

FoundBars findAndLayBars(Piece& piece, const BarSearch& search)
{
    const std::vector<Moment> moments = momentsOf(piece);
    FoundBars found = findBars(piece, moments, search);
    checkChoices({.metre = found.barring.metre, .pickup = search.pickup});
    layBars(piece, moments, found, search.pickup.has_value());
    return found;
}

/// For a piece whose beat was found from its playing.
FoundBars barPlaying(Piece& piece, const std::stop_token& stop)
{
    FoundBars first = findAndLayBars(piece, {Steps::Heard});
    if (first.barring.scale == 1)
        return first;
    // The steps were judged by how usual they are in other values than those that they now have.
    constexpr double benefitOfDoubt = 0.02;
    Piece again = piece;
    findBeat(again, usualTempo(piece), stop);
    FoundBars second = findAndLayBars(again, {Steps::Heard, 1});
    if (second.confidence + benefitOfDoubt < first.confidence)
        return first;
    piece = std::move(again);
    return second;
}

/// Tempi that were fitted to playing are many, and leave the notes a little off their places.
bool followsAPlayer(const Piece& piece)
{
    const auto isOff = [](const Note& note) { return std::abs(note.earlyMilliseconds) > 1; };
    return piece.tempi.size() > 1 && 2 * std::ranges::count_if(piece.notes, isOff) > std::ssize(piece.notes);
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
    if (beat == FoundBeat::Steady || beat == FoundBeat::Flexible) {
        // Exactly timed notes have the right values, however odd their bars.
        const bool barsCanTell = followsAPlayer(heard) && momentsOf(heard).size() > enoughForBarsToTell;
        const FoundBars bars = barPlaying(heard, stop);
        if (barsCanTell &&
            (bars.confidence < leastConfidence || (beat == FoundBeat::Flexible && bars.clarity < leastClarity)))
            beat = FoundBeat::Free;
    } else if (beat == FoundBeat::Stated && heard.bars.empty()) {
        const bool isMeant = heard.tempi != std::vector{Tempo()};
        findAndLayBars(heard, {.scale = isMeant ? std::optional(1.0) : std::nullopt});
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
    std::optional<double> scale;
    std::optional<TimeSignature> metre = choices.metre;
    if (choices.tempo) {
        scale = scaleBetween(usualTempo(piece), *choices.tempo, momentsOf(piece));
        if (!scale) {
            findBeat(piece, choices.tempo);
            scale = 1;
        }
    }
    // The note values stay, unless triplets may become a compound metre or the other way round.
    if (!piece.bars.empty() && scale.value_or(1) == 1) {
        metre = metre.value_or(usualMetre(piece.bars));
        if (isCompound(*metre) == isCompound(usualMetre(piece.bars)))
            scale = 1;
    }
    // New bars may show where the beat slipped. But no step is bent to get round a pickup that the user chose.
    const bool isAfresh = piece.bars.empty() || metre.value_or(usualMetre(piece.bars)) != usualMetre(piece.bars);
    const bool mayMend = isAfresh && !choices.pickup && followsAPlayer(piece);
    BarSearch search{.steps = mayMend ? Steps::Heard : Steps::Certain, .scale = scale, .pickup = choices.pickup};
    if (metre)
        search.metres = {*metre};
    else if (const bool doublesPlainBeats = scale >= 2 && !piece.bars.empty() && !isCompound(usualMetre(piece.bars));
             doublesPlainBeats)
        std::erase_if(search.metres, isCompound);
    findAndLayBars(piece, search);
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
    const TimeSignature metre = usualMetre(piece.bars);
    const std::size_t bar = barAt(piece.bars, piece.notes[note].beat());
    const bool isEarly = bar < 2;
    const int from = isEarly ? momentsOf(piece).front().tick : tickAt(map, piece.bars[bar].start);
    piece.bars.resize(isEarly ? 0 : bar);
    addBars(piece, from, metre, std::array{tick});
}

PickupDoubt mendUnmarkedPickup(Piece& piece)
{
    const TimeSignature metre = usualMetre(piece.bars);
    const std::optional<UnmarkedPickup> pickup = findUnmarkedPickup(piece, metre);
    if (!pickup || !pickup->isSure)
        return pickup ? PickupDoubt::Suspected : PickupDoubt::None;
    const int first = momentsOf(piece).front().tick;
    piece.bars.clear();
    addBars(piece, first, metre, std::array{first + pickup->ticks});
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
