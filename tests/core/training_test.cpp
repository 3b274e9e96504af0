#include "core/models/crf/chain.h"
#include "core/models/crf/stroke_features.h"
#include "core/models/model_list.h"
#include "core/models/suggester.h"
#include "core/training/accuracy.h"
#include "core/training/bayesian_search.h"
#include "core/training/dnn_training.h"
#include "core/training/hands_training.h"
#include "core/training/study/report.h"
#include "core/training/tuning.h"
#include "tests/support/catch.h"
#include "tests/support/pieces.h"

using namespace pollex;
using namespace pollex::test;

namespace {

/// A first-order HMM on semitones: a finger mostly moves to a neighbour, and the key follows it, two semitones a
/// finger.
double trueTransition(int from, int to)
{
    const auto weight = [&](int finger) { return std::abs(finger - from) == 1 ? 4.0 : 1.0; };
    return weight(to) / (weight(0) + weight(1) + weight(2) + weight(3) + weight(4));
}

Corpus sampleCorpus(std::size_t pieces, std::size_t notes, std::uint64_t seed)
{
    Random random(seed);
    Corpus corpus(pieces);
    for (auto& [piece, fingering] : corpus) {
        for (int finger = 2, key = 64; piece.notes.size() < notes;) {
            const double onset = 0.25 * double(piece.notes.size());
            piece.notes.push_back({onset, onset + 0.25, Pitch::fromKey(key)});
            fingering.emplace_back(Hand::Right, allFingers[std::size_t(finger)]);
            int next = 0;
            for (double draw = random.uniform(); next < 4 && (draw -= trueTransition(finger, next)) > 0;)
                ++next;
            key += 2 * (next - std::exchange(finger, next)) + (random.chance(0.7) ? 0 : random.chance(0.5) ? 1 : -1);
        }
    }
    return corpus;
}

/// Checks some of the derivatives against central differences.
void checkGradient(std::vector<float> weights, const std::vector<float>& gradient,
                   const std::function<double(std::span<const float>)>& loss)
{
    constexpr float step = 2e-3F;
    double error = 0;
    double size = 0;
    for (std::size_t n = 0; n < weights.size(); n += gradient[n] == 0 ? 1 : 37) {
        if (gradient[n] == 0 && n % 101 != 0)
            continue;
        const float original = std::exchange(weights[n], weights[n] + step);
        const double above = loss(weights);
        weights[n] = original - step;
        error += std::pow((above - loss(weights)) / (2 * step) - gradient[n], 2);
        size += std::pow(gradient[n], 2);
        weights[n] = original;
    }
    CHECK(size > 0);
    CHECK(std::sqrt(error / size) < 0.03);
}

} // namespace

TEST_CASE("counting recovers the tables of a known model")
{
    const auto tables =
        countTables({.alpha = {1}, .pitches = PitchRepresentation::Integral}, sampleCorpus(300, 100, 1), {})
            .tables.right;
    for (int from = 0; from < 5; ++from) {
        for (int to = 0; to < 5; ++to) {
            const auto pair = 5 * std::size_t(from) + std::size_t(to);
            CHECK(tables.transitions[0][pair] == Approx(trueTransition(from, to)).margin(0.02));
            CHECK(tables.outputs[0][31 * pair + std::size_t(15 + 2 * (to - from))] == Approx(0.7).margin(0.07));
        }
    }
}

TEST_CASE("the symmetries tie the output tables together")
{
    const Corpus corpus{rightHand("C4:1 F#4:3")};
    const auto probability = [&](Symmetries symmetries, Hand hand, std::size_t pair, int from, int to) {
        return countTables(NoteHmmParameters::published(1), corpus, symmetries)
            .tables[hand]
            .outputs[0][93 * pair + intervalIndex(PitchRepresentation::Lattice, from, to)];
    };
    const double seen = probability({}, Hand::Right, 2, 60, 66);
    CHECK(probability({}, Hand::Right, 10, 66, 60) < seen);
    CHECK(probability({.timeInversion = true}, Hand::Right, 10, 66, 60) == seen);
    CHECK(probability({.reflection = true}, Hand::Left, 2, 60, 56) == seen);
}

TEST_CASE("unmarked notes break a count, and a corpus without marks is refused")
{
    const auto tables = countTables(NoteHmmParameters::published(2), {rightHand("C4:1 D4 E4:3")}, {}).tables.right;
    CHECK(tables.transitions[0][2] == Approx(0.2));
    CHECK(std::ranges::max(tables.outputs[1]) > 0.1);
    CHECK_THROWS_WITH(train("hmm1", {rightHand("C4 D4")}), containing("no note"));
}

TEST_CASE("the gradients of the paper's networks match finite differences", "[training]")
{
    const WindowNetwork network(GENERATE(WindowNetwork::Kind::FeedForward, WindowNetwork::Kind::Lstm));
    Random random(1);
    const std::vector<float> weights = network.initialWeights(random);
    const auto windows = WindowNetwork::windowsOf(rightHand("C4 G4 Eb5").piece.notes);
    const std::array fingers{Finger::Thumb, Finger::Middle, Finger::Little};
    std::vector<float> gradient(weights.size());
    network.addGradient(weights, windows, fingers, gradient);
    checkGradient(weights, gradient, [&](std::span<const float> tried) {
        const auto logs = network.logProbabilities(tried, windows);
        return -(double(logs[0][0]) + logs[1][2] + logs[2][4]);
    });
}

TEST_CASE("the gradient of the CRF and its encoder matches finite differences", "[training]")
{
    const StrokeFeatures features(handPart(rightHand("C4 E4+G4 D4 F#4").piece.notes, Hand::Right));
    const Potentials potentials({StrokeFeatures::count(), 32, Potentials::outputs, {1, 2}});
    Random random(1);
    std::vector<float> weights = potentials.encoder().initialWeights(random);
    weights.resize(potentials.weightCount());
    const Chain::Evidence free(5, {1, 1, 1, 1, 1});
    Chain::Evidence marked = free;
    marked[3] = {0, 1, 0, 0, 0};

    Encoder::Trace trace;
    potentials.encoder().forward(weights, features.describe({0, 5}), trace, {.random = &random});
    Chain chain;
    chain.load(potentials.scoreAll(weights, features, {}), weights, true);
    std::vector<StepScores> byScore(5);
    std::vector<float> gradient(weights.size());
    std::vector<float> byOutput(trace.output.size());
    chain.addExpected(free, 1, byScore, gradient);
    chain.addExpected(marked, -1, byScore, gradient);
    for (std::size_t n = 0; n < 5; ++n)
        potentials.backward(byScore[n], features.strokes(), n, std::span(byOutput).subspan(n * Potentials::outputs),
                            gradient);
    potentials.encoder().backward(potentials.encoder().transposed(weights), trace, byOutput, gradient);
    checkGradient(weights, gradient, [&](std::span<const float> tried) {
        chain.load(potentials.scoreAll(tried, features, {}), tried, true);
        return -std::log(double(chain.probabilities(free)[3][1]));
    });
}

TEST_CASE("every trainable model learns a known style, the same way each time", "[training]")
{
    const std::string name = GENERATE(from_range(trainableModels()));
    CAPTURE(name);
    const Corpus corpus = sampleCorpus(40, 40, 1);
    const TrainingOptions options{.epochs = name == "crf" ? 3 : 8};
    const Model trained = train(name, corpus, options);
    CHECK(shareMatched(trained, sampleCorpus(10, 40, 2)) > 0.6);
    CHECK(writeModel(*train(name, corpus, options)) == writeModel(*trained));
}

TEST_CASE("adapting takes on a pianist's habit", "[training]")
{
    const Corpus mine{rightHand("C4:2 D4:3 E4:4 D4:3 C4:2 r r F4:2 G4:3 A4:4 G4:3 F4:2")};
    const Score other = rightHand("G4 A4 B4 A4 G4");
    REQUIRE(fingersOf(suggest(other)) != "2 3 4 3 2");
    CHECK(fingersOf(suggest(train("crf", mine, {.start = model("crf")}), other.piece)) == "2 3 4 3 2");
}

TEST_CASE("a separator can be trained, stored and read", "[training]")
{
    Random random(1);
    const Corpus corpus{randomPiece(random, 600), randomPiece(random, 600)};
    const HandSeparator separator = HandSeparator::read(trainHands(corpus, 25, 1).write());
    CHECK(handAccuracy(separator, {randomPiece(random, 200)}, HandSeparator::Form::Streaming, false) > 0.8);
}

TEST_CASE("the Bayesian search finds a peak, the same way each time", "[training]")
{
    const auto hill = [](std::span<const double> point) {
        return -std::pow(point[0] - 0.3, 2) - std::pow(point[1] - 0.8, 2);
    };
    const std::vector<Trial> trials = searchBayesian(hill, {1, 0}, 25, 1);
    CHECK(trials.size() == 25);
    CHECK(std::ranges::max(trials, {}, &Trial::value).value > -1e-3);
    CHECK(searchBayesian(hill, {1, 0}, 25, 1).back().point == trials.back().point);
}

TEST_CASE("tuning beats a bad start", "[training]")
{
    const Corpus corpus = sampleCorpus(40, 40, 1);
    const Model bad = std::make_shared<NoteHmm>(countTables({.alpha = {0.01, 0}, .lambda = {0.5}}, corpus, {}));
    const Tuning tuning = tune("hmm2", corpus, {.start = bad}, 15);
    CHECK(tuning.piecesSetAside == 10);
    CHECK(tuning.after > tuning.before + 0.2);
    CHECK(shareMatched(tuning.model, sampleCorpus(10, 40, 2)) > shareMatched(bad, sampleCorpus(10, 40, 2)) + 0.2);
}

TEST_CASE("training can be cancelled")
{
    std::stop_source source;
    const Progress progress{source.get_token(), [&](double) { source.request_stop(); }};
    CHECK_THROWS_AS(train("crf", sampleCorpus(4, 40, 1), {}, progress), Cancelled);
}

TEST_CASE("a study has every experiment, and its curves rise", "[training]")
{
    std::vector<AnnotatedPiece> pieces;
    for (const auto& [piece, fingering] : sampleCorpus(36, 30, 1)) {
        pieces.push_back({"<piece>", "Bach", piece, {fingering, fingering, fingering}});
        pieces.back().fingerings[1][3] = pieces.back().fingerings[2][9] = Touch(Hand::Right, Finger::Little);
    }
    const Study study = runStudy(std::span(pieces).subspan(4), std::span(pieces).first(4), {.samples = 3, .epochs = 1});
    CHECK(study.methods.size() == bundledModels().size());
    CHECK(study.human.size() == 4);
    CHECK(study.architectures.size() == 4);
    REQUIRE(study.curves.size() == 8);
    CHECK(study.curves[0].notes.back() == 32 * 30 * 3);
    CHECK(study.curves[0].fit->slope < 0);

    const auto files = writeReport(study);
    CHECK(files.size() == 9);
    CHECK_THAT(files.at("comparison.csv"),
               containing("general,hmm3,") && containing(",64.5,") && containing("general,human,"));
    CHECK_THAT(files.at("report.html"),
               containing("<svg") && !containing("nan") && !containing("http") && !containing("<piece>"));
}
