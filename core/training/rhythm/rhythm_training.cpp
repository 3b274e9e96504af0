#include "core/training/rhythm/rhythm_training.h"

#include "core/music/tempo_map.h"
#include "core/rhythm/barring.h"
#include "core/rhythm/barring_judge.h"
#include "core/rhythm/clock.h"
#include "core/rhythm/ticks.h"
#include "core/support/random.h"
#include "core/training/descent.h"

#include <algorithm>
#include <numeric>

namespace pollex {
namespace {

/// Full bars in one metre, and their pickup. Times are in quarter notes from a bar line.
struct Section {
    std::vector<Note> notes;
    TimeSignature metre;
    double tempo = 0;
    bool opens = false;
};

/// The common metre that has the same bars and beats, and the scale that leads to it.
std::optional<Barring> asCommon(TimeSignature metre)
{
    const int beats = metre.beats;
    const TimeSignature common = metre == TimeSignature{2, 2}                           ? TimeSignature{4, 4}
                                 : beats % 3 == 0 && (beats > 3 || metre.beatType >= 8) ? TimeSignature{beats, 8}
                                                                                        : TimeSignature{beats, 4};
    if (std::ranges::count(commonMetres(), common) == 0)
        return std::nullopt;
    return Barring{double(Barring{1, common}.barTicks()) / Barring{1, metre}.barTicks(), common};
}

std::vector<Section> sectionsOf(const Piece& piece)
{
    constexpr std::size_t fewestBars = 6;
    const TempoMap map(piece.tempi);
    const std::vector<Bar>& bars = piece.bars;
    const auto isFull = [&](std::size_t bar, const Bar& like) {
        return bars[bar].beats == like.beats && bars[bar].beatType == like.beatType &&
               (bar + 1 == bars.size() || std::abs(map.quarters(bars[bar + 1].start) - map.quarters(bars[bar].start) -
                                                   4.0 * like.beats / like.beatType) < 0.01);
    };
    std::vector<Section> sections;
    for (std::size_t first = 0, last = 0; first < bars.size(); first = std::max(last, first + 1)) {
        for (last = first; last < bars.size() && isFull(last, bars[first]);)
            ++last;
        const std::optional<Barring> common = asCommon({bars[first].beats, bars[first].beatType});
        if (!common || last - first < fewestBars)
            continue;
        Section section{{}, common->metre, usualTempo(piece) * common->scale, first < 2};
        // It starts a bar early, to leave room for the pickup.
        const auto quartersAt = [&](double seconds) {
            return (map.quarters(seconds) - map.quarters(bars[first].start)) * common->scale +
                   double(common->barTicks()) / ticks::quarter;
        };
        for (const Note& note : piece.notes) {
            const std::size_t bar = barAt(bars, note.beat() + 1e-3);
            if ((bar >= first || first == 1) && bar < last && quartersAt(note.beat()) > -1e-3 &&
                !note.marks.hasAny({NoteMark::Grace, NoteMark::Hidden}))
                section.notes.push_back({.onset = std::round(quartersAt(note.beat()) * ticks::quarter) / ticks::quarter,
                                         .offset = quartersAt(note.offset),
                                         .pitch = note.pitch});
        }
        std::ranges::stable_sort(section.notes, {}, &Note::onset);
        if (section.notes.size() > 2 * fewestBars)
            sections.push_back(std::move(section));
    }
    return sections;
}

void addSteps(StepCounts& counts, const Section& section, double weight)
{
    std::vector<int> onsets;
    onsets.reserve(section.notes.size());
    for (const Note& note : section.notes)
        onsets.push_back(int(std::lround(note.onset * ticks::quarter)));
    for (const auto& [step, count] : countSteps(onsets, Barring{1, section.metre}.beatTicks()))
        counts[step] += float(weight) * count;
}

/// Some of the section, with the lengths and the loudness that one of many players or programs would give it.
Piece performed(const Section& section, IndexRange range, Random& random)
{
    const double tempo = random.chance(0.5) ? random.uniform(54, 140)
                                            : std::clamp(section.tempo * random.uniform(0.75, 1.1), 48.0, 220.0);
    const bool isFlat = random.chance(0.3);
    const double stress = isFlat || random.chance(0.2) ? 0 : random.uniform(2, 12);
    const double stressOfBeats = random.chance(0.3) ? stress * random.uniform(0, 0.6) : 0;
    const double unevenness = isFlat ? 0 : random.uniform(4, 14);
    const double shortest = random.chance(0.7) ? random.uniform(0.75, 1) : random.uniform(0.3, 0.75);
    const Barring barring{1, section.metre};
    Piece piece{.tempi = {{0, tempo}}};
    for (Note note : std::span(section.notes).subspan(range.first, range.size())) {
        const auto tick = std::lround(note.onset * ticks::quarter);
        const double accent = tick % barring.barTicks() == 0    ? stress
                              : tick % barring.beatTicks() == 0 ? stressOfBeats
                                                                : 0;
        note.velocity = static_cast<std::int8_t>(64 + accent + unevenness * (random.uniform() - random.uniform()));
        note.offset = (note.onset + note.duration() * random.uniform(shortest, 1)) * 60 / tempo;
        note.onset *= 60 / tempo;
        piece.notes.push_back(note);
    }
    return piece;
}

struct BarringExample {
    std::vector<float> features;
    std::vector<bool> hasRightLines;
    std::size_t right = 0;
};

std::optional<BarringExample> exampleOf(const Section& section, Random& random)
{
    const std::size_t all = section.notes.size();
    const std::size_t count = std::min(std::size_t(random.logUniform(30, 900)), all);
    const std::size_t first = section.opens && random.chance(0.5) ? 0 : random.below(all - count + 1);
    const std::vector<Moment> moments = momentsOf(performed(section, {first, first + count}, random));
    const Barring truth{1, section.metre};
    const std::vector<Barring> barrings = plausibleBarrings(moments, writableScales(moments), commonMetres());
    BarringExample example{.right = std::size_t(std::ranges::find(barrings, truth) - barrings.begin())};
    if (example.right == barrings.size())
        return std::nullopt;
    example.features = describeBarrings({moments, section.opens && first == 0, first + count == all}, barrings);
    for (const Barring& barring : barrings)
        example.hasRightLines.push_back(barring.hasLinesOf(truth));
    return example;
}

/// Of the loss for wrong bar lines, and a smaller one for writing the right ones in another way.
void addGradientOf(const BarringExample& example, std::span<const float> weights, std::span<float> gradient)
{
    constexpr float weightOfWriting = 0.3F;
    const BarringJudge judge(weights, example.features);
    std::vector<float> slopes = judge.logProbabilities();
    float right = 1e-20F;
    for (std::size_t n = 0; n < slopes.size(); ++n) {
        slopes[n] = std::exp(std::max(slopes[n], -40.0F));
        right += example.hasRightLines[n] ? slopes[n] : 0;
    }
    for (std::size_t n = 0; n < slopes.size(); ++n)
        slopes[n] *= 1 + weightOfWriting - (example.hasRightLines[n] ? 1 / right : 0);
    slopes[example.right] -= weightOfWriting;
    judge.addGradient(slopes, gradient);
}

} // namespace

RhythmModel trainRhythm(const Corpus& corpus, std::uint64_t seed, const Progress& progress)
{
    constexpr double notesOfFullWeight = 600;
    RhythmModel model;
    std::vector<std::vector<Section>> pieces;
    for (const auto& [piece, fingering] : corpus) {
        std::vector<Section> sections = sectionsOf(piece);
        for (const Section& section : sections)
            addSteps(model.steps, section, std::min(notesOfFullWeight / double(piece.notes.size()), 1.0));
        if (!sections.empty())
            pieces.push_back(std::move(sections));
    }
    if (pieces.empty())
        throw Error("no piece has six bars in a usual metre");

    Random random(seed);
    std::vector<float> weights(BarringJudge::weightCount());
    std::ranges::generate(weights, [&] { return float(random.uniform(-0.1, 0.1)); });
    Descent descent(std::move(weights), 0.1);
    const std::size_t steps = 20 * pieces.size();
    for (std::size_t step = 0; step < steps; ++step) {
        const double share = double(step) / double(steps);
        progress.reach(share);
        descent.step(scheduledRate(0.006, share), [&](std::size_t shard, std::span<float> gradient) {
            constexpr int examples = 8;
            Random draws(mix(mix(seed, step), shard));
            for (int n = 0; n < examples; ++n) {
                const std::vector<Section>& sections = pieces[draws.below(pieces.size())];
                const Section& section = sections[draws.chance(0.4) ? 0 : draws.below(sections.size())];
                if (const std::optional<BarringExample> example = exampleOf(section, draws))
                    addGradientOf(*example, descent.weights(), gradient);
            }
        });
    }
    model.weights = descent.averaged();
    return model;
}

} // namespace pollex
