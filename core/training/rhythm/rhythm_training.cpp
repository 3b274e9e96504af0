#include "core/training/rhythm/rhythm_training.h"

#include "core/rhythm/bar_finding.h"
#include "core/rhythm/ticks.h"
#include "core/training/descent.h"
#include "core/training/rhythm/lessons.h"

#include <algorithm>
#include <cmath>

namespace pollex {
namespace {

void addSteps(StepCounts& counts, const Section& section, double weight)
{
    std::vector<int> onsets;
    onsets.reserve(section.notes.size());
    for (const Note& note : section.notes)
        onsets.push_back(int(std::lround(note.onset * ticks::quarter)));
    for (const auto& [step, count] : countSteps(onsets, Barring{1, section.metre}.beatTicks()))
        counts[step] += float(weight) * count;
}

/// Adds the slopes of the loss of the whole search, as for a conditional random field: what the lattices expect, less
/// what is true. Without it the network would be far too sure of what it says again and again.
void addSlopesOfSearch(const Lesson& lesson, const Answers& answers, std::span<float> slopes)
{
    constexpr float weight = 3;
    constexpr float negligible = 0.01F;
    std::vector<Candidate> candidates = candidatesOf(lesson.moments, answers, {Steps::Heard});
    if (std::ranges::count(candidates, lesson.barring, &Candidate::barring) == 0)
        candidates.back() =
            candidatesOf(lesson.moments, answers, {Steps::Heard, lesson.barring.scale, {lesson.barring.metre}})[0];
    for (auto& [barring, score] : candidates)
        score += BarLattice(lesson.moments, answers, barring, Steps::Heard).evidence();
    const double best = std::ranges::max(candidates, {}, &Candidate::score).score;
    double sum = 0;
    for (const auto& [barring, score] : candidates)
        sum += std::exp(score - best);

    const auto slope = [&](std::size_t moment, std::size_t output) -> float& {
        return slopes[moment * question::outputs + output];
    };
    for (const auto& [barring, score] : candidates) {
        const auto chance = float(std::exp(score - best) / sum);
        for (const std::size_t output : question::answersFor(barring))
            for (std::size_t n = 0; n < lesson.moments.size(); ++n)
                slope(n, output) += weight * worthOfBarring * (chance - float(barring == lesson.barring));
        if (chance < negligible)
            continue;
        const auto places = BarLattice(lesson.moments, answers, barring, Steps::Heard).chancesOfPlaces();
        for (int place = 0; place < barring.barTicks(); ++place) {
            const std::size_t output = question::answerFor(barring.levelOf(place));
            for (std::size_t n = 0; n < lesson.moments.size(); ++n) {
                const float expected = weight * worthOfLevel * chance * places[n][std::size_t(place)];
                slope(n, output) += expected;
                slope(n, question::answerFor(lesson.levels[n])) -= expected;
            }
        }
    }
}

/// Of the cross entropy of each moment's answers.
std::vector<float> slopesOfAnswers(const Lesson& lesson, const Answers& answers)
{
    constexpr float weightOfBarring = 0.25F;
    const std::vector<std::size_t> ofBarring = question::answersFor(lesson.barring);
    std::vector<float> slopes = answers.values;
    for (std::size_t n = 0; n < lesson.moments.size(); ++n) {
        const std::span row = std::span(slopes).subspan(n * question::outputs, question::outputs);
        std::ranges::transform(row, row.begin(), [](float logChance) { return std::exp(logChance); });
        --row[question::answerFor(lesson.levels[n])];
        --row[lesson.slips[n] ? question::slipped : question::slip.first];
        for (const std::size_t output : ofBarring)
            --row[output];
        for (float& slope : row.subspan(question::metre.first))
            slope *= weightOfBarring;
    }
    return slopes;
}

/// There are few scores, and the network would learn them by heart. So all cues get noise, some are hidden, and now and
/// then all that tell of pitch.
void blur(std::span<float> cues, Random& random)
{
    constexpr double hidden = 0.1;
    constexpr double noise = 0.6;
    const std::size_t shown = random.chance(0.2) ? cuesWithoutPitch : cuesOfAMoment;
    for (std::size_t cue = 0; cue < cuesOfAMoment; ++cue) {
        const double gain = cue >= shown || random.chance(hidden) ? 0 : 1 / (1 - hidden);
        for (std::size_t n = cue; n < cues.size(); n += cuesOfAMoment)
            cues[n] = float(gain * cues[n] + random.uniform(-noise, noise));
    }
}

void addGradientOf(const Lesson& lesson, std::span<const float> weights, std::span<float> gradient)
{
    const MetreNetwork network(weights, lesson.moments, lesson.cues, true);
    std::vector<float> slopes = slopesOfAnswers(lesson, network.answers());
    if (const bool hasKeptBeat = 6 * std::ranges::count(lesson.slips, true) <= std::ssize(lesson.slips); hasKeptBeat)
        addSlopesOfSearch(lesson, network.answers(), slopes);
    network.addGradient(slopes, gradient);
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

    const Lessons lessons(model.steps);
    Random random(seed);
    std::vector<float> weights(MetreNetwork::weightCount());
    std::ranges::generate(weights, [&] { return float(random.uniform(-0.05, 0.05)); });
    Descent descent(std::move(weights), 0.3);
    const std::size_t steps = 32 * pieces.size();
    for (std::size_t step = 0; step < steps; ++step) {
        const double share = double(step) / double(steps);
        progress.reach(share);
        descent.step(scheduledRate(0.004, share), [&](std::size_t shard, std::span<float> gradient) {
            constexpr int perShard = 4;
            Random draws(mix(mix(seed, step), shard));
            for (int n = 0; n < perShard; ++n) {
                const std::vector<Section>& sections = pieces[draws.below(pieces.size())];
                const Section& section = sections[draws.chance(0.4) ? 0 : draws.below(sections.size())];
                Lesson lesson = lessons.draw(section, draws);
                blur(lesson.cues, draws);
                addGradientOf(lesson, descent.weights(), gradient);
            }
        });
    }
    model.weights = descent.averaged();
    return model;
}

} // namespace pollex
