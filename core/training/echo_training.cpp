#include "core/training/echo_training.h"

#include "core/models/crf/chain.h"
#include "core/models/crf/echo.h"
#include "core/models/crf/stroke_features.h"
#include "core/support/errors.h"
#include "core/training/accuracy.h"
#include "core/training/descent.h"

namespace pollex {
namespace {

using StrokePins = std::vector<std::optional<Finger>>;

struct Example {
    std::vector<StepScores> scores;
    Echoes echoes;
    StrokePins marks;
    std::array<StrokePins, 2> halves;
};

void addGradient(const CrfParameters& model, const Example& example, const StrokePins& pins,
                 std::span<const float> echo, std::span<float> gradient)
{
    Chain chain;
    chain.load(example.scores, model.weights, true, static_cast<float>(model.temperature));
    Chain::Evidence evidence = Chain::evidenceOf(example.echoes.bonus(pins, echo));

    std::vector<StepScores> byScore(pins.size());
    Chain::impose(pins, evidence);
    chain.addExpected(evidence, 1, byScore, {});
    Chain::impose(example.marks, evidence);
    chain.addExpected(evidence, -1, byScore, {});
    example.echoes.forEach(pins, [&](std::size_t stroke, Finger finger, std::size_t weight) {
        for (std::size_t before = 0; before < fingerCount; ++before)
            gradient[weight] += byScore[stroke].near[before * fingerCount + indexOf(finger)];
    });
}

} // namespace

std::vector<float> fitEcho(const CrfParameters& model, const Corpus& corpus, std::stop_token stop)
{
    const Potentials potentials(model.encoder);
    std::vector<Example> examples;
    for (const auto& [piece, fingering] : corpus) {
        for (const Hand hand : bothHands) {
            const Fingering marks = gather(fingering, indicesOf(piece.notes, hand));
            if (countMarked(marks) < 2)
                continue;
            const StrokeFeatures features(handPart(piece.notes, hand), StrokeFeatures::Origin::Piece,
                                          model.featureVersion);
            const Strokes& strokes = features.strokes();
            examples.push_back({potentials.scoreAll(model.weights, features, stop),
                                Echoes(strokes),
                                pinsOfStrokes(strokes, marks),
                                {pinsOfStrokes(strokes, everySecondMark(marks, true)),
                                 pinsOfStrokes(strokes, everySecondMark(marks, false))}});
        }
    }

    constexpr int steps = 60;
    Descent descent(std::vector<float>(Echoes::weightCount), 0.3);
    for (int step = 0; step < steps; ++step) {
        throwIfStopped(stop);
        descent.step(0.1 * (steps - step) / steps, [&](std::size_t half, std::span<float> gradient) {
            for (const Example& example : examples)
                addGradient(model, example, example.halves[half], descent.weights(), gradient);
        });
    }
    std::vector<float> echo = descent.weights();
    for (float& weight : echo)
        weight *= static_cast<float>(model.temperature);
    return echo;
}

} // namespace pollex
