#include "core/rhythm/bar_finding.h"
#include "core/rhythm/rhythm_model.h"
#include "core/training/rhythm/rhythm_training.h"
#include "tests/support/catch.h"
#include "tests/support/rhythms.h"

#include <cmath>
#include <numeric>

using namespace pollex;
using namespace pollex::test;

TEST_CASE("the metre network's gradient is the slope of its answers")
{
    const Piece piece = minuetWithPickup();
    const std::vector<Moment> moments = momentsOf(piece);
    const std::vector<float> cues = cuesOf(piece, moments);
    std::vector<float> weights = RhythmModel::bundled().weights;
    REQUIRE(weights.size() == MetreNetwork::weightCount());
    const std::size_t bar = question::answerFor(Level::Bar);
    const std::size_t beat = question::answerFor(Level::Beat);
    const auto sumOfOdds = [&] {
        const Answers answers = MetreNetwork(weights, moments, cues).answers();
        double sum = 0;
        for (std::size_t n = 0; n < moments.size(); ++n)
            sum += answers.at(n, bar) - answers.at(n, beat);
        return sum;
    };
    std::vector<float> ofOutputs(moments.size() * question::outputs);
    for (std::size_t first = 0; first < ofOutputs.size(); first += question::outputs) {
        ofOutputs[first + bar] = 1;
        ofOutputs[first + beat] = -1;
    }
    std::vector<float> gradient(weights.size());
    MetreNetwork(weights, moments, cues, true).addGradient(ofOutputs, gradient);

    const double before = sumOfOdds();
    const double squares = std::inner_product(gradient.begin(), gradient.end(), gradient.begin(), 0.0);
    for (std::size_t n = 0; n < weights.size(); ++n)
        weights[n] += float(gradient[n] / squares);
    CHECK(sumOfOdds() - before == Approx(1).margin(0.02));
}

TEST_CASE("training on a minuet teaches where its bars start, and gives the same model again", "[training]")
{
    const Piece minuet = minuetWithPickup();
    const Corpus corpus(4, {minuet});
    const RhythmModel model = trainRhythm(corpus, 1);
    CHECK(model.weights == trainRhythm(corpus, 1).weights);

    const std::vector<Moment> moments = momentsOf(minuet);
    const std::vector<float> cues = cuesOf(minuet, moments);
    const Answers answers = MetreNetwork(model.weights, moments, cues).answers();
    std::array<double, 2> missedAndImagined{};
    for (std::size_t n = 0; n < moments.size(); ++n) {
        const double chance = std::exp(answers.at(n, question::answerFor(Level::Bar)));
        const bool startsBar = moments[n].tick % 72 == 24;
        missedAndImagined[startsBar ? 0 : 1] += startsBar ? 1 - chance : chance;
    }
    CHECK(missedAndImagined[0] < 8); // Of 16.
    CHECK(missedAndImagined[1] < 8);
}
