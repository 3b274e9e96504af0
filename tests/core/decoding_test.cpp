#include "core/models/model_list.h"
#include "core/models/rules/rules.h"
#include "core/models/suggester.h"
#include "tests/support/catch.h"
#include "tests/support/pieces.h"
#include "tests/support/textbook.h"

#include <numeric>

using namespace pollex;
using namespace pollex::test;

namespace {

/// Up to five notes of one hand, some pinned.
struct ShortHand {
    HandPart part;
    std::vector<Pin> pins;

    explicit ShortHand(unsigned seed)
    {
        Random random(seed);
        const Score score = randomPiece(random, 20, 0.25);
        const Hand hand = bothHands[seed % 2];
        std::vector<std::size_t> indices = indicesOf(score.piece.notes, hand);
        indices.resize(std::min<std::size_t>(indices.size(), seed < 3 ? seed + 1 : 5));
        part = {hand, gather(score.piece.notes, indices)};
        for (const std::size_t n : indices)
            pins.push_back(score.fingering[n] ? Pin(hand, score.fingering[n].finger()) : Pin());
    }
};

template <typename Score>
double bruteForce(std::span<const Pin> pins, Score score)
{
    double best = -1e300;
    forEachFingering(pins, [&](const std::vector<Finger>& fingers) { best = std::max(best, score(fingers)); });
    return best;
}

std::vector<FingerSet> only(const std::vector<Finger>& fingers)
{
    std::vector<FingerSet> sets;
    std::ranges::transform(fingers, std::back_inserter(sets), FingerSet::only);
    return sets;
}

} // namespace

TEST_CASE("the note HMMs score as brute force does")
{
    const auto seed = GENERATE(range(0U, 40U));
    const std::string name = GENERATE("hmm1", "hmm2", "hmm3");
    CAPTURE(seed, name);
    NoteHmmParameters parameters = dynamic_cast<const NoteHmm&>(*model(name)).parameters();
    parameters.chordRule = seed % 3 != 0;
    const ShortHand hand(seed);
    const auto score = [&](const std::vector<Finger>& fingers) {
        return textbookScore(parameters, hand.part.notes, fingers);
    };
    const HandEstimate estimate = NoteHmm(parameters).estimate(hand.part.notes, hand.pins);
    CHECK(estimate.score == Approx(bruteForce(hand.pins, score)).epsilon(1e-9));
    CHECK(estimate.score == Approx(score(estimate.fingers)).epsilon(1e-9));
}

TEST_CASE("the chord HMM scores as brute force does")
{
    const ChordHmmParameters& parameters = dynamic_cast<const ChordHmm&>(*model("chord")).parameters();
    int lawful = 0;
    for (unsigned seed = 0; seed < 60; ++seed) {
        const ShortHand hand(seed);
        const double best = bruteForce(
            hand.pins, [&](const auto& fingers) { return textbookScore(parameters, hand.part.notes, fingers); });
        if (best < -forbidden)
            continue; // The pins leave no path.
        ++lawful;
        CHECK(model("chord")->estimate(hand.part.notes, hand.pins).score == Approx(best).epsilon(1e-9));
    }
    CHECK(lawful > 40);
}

TEST_CASE("the HMMs score as the textbook decoder does on long pieces")
{
    Random random(1);
    const std::vector<Note> notes = handPart(randomPiece(random, 400).piece.notes, Hand::Left).notes;
    for (const char* name : {"hmm1", "hmm2", "hmm3"})
        CHECK(model(name)->estimate(notes, {}).score ==
              Approx(textbookViterbi(dynamic_cast<const NoteHmm&>(*model(name)).parameters(), notes)).epsilon(1e-9));
    CHECK(model("chord")->estimate(notes, {}).score ==
          Approx(textbookViterbi(dynamic_cast<const ChordHmm&>(*model("chord")).parameters(), notes)).epsilon(1e-9));
}

TEST_CASE("no fingering scores above the one that the other models find")
{
    const auto seed = GENERATE(range(0U, 15U));
    const std::string name = GENERATE("crf", "rules", "ff");
    CAPTURE(seed, name);
    ShortHand hand(seed);
    hand.part.notes.resize(std::min<std::size_t>(hand.part.notes.size(), 4));
    const std::vector<Pin> free(hand.part.notes.size());
    const auto decoder = model(name)->prepare(hand.part);
    const double best =
        bruteForce(free, [&](const std::vector<Finger>& fingers) { return decoder->best({{}, only(fingers)}).score; });
    CHECK(decoder->best({}).score == Approx(best));
}

TEST_CASE("probabilities are those of all fingerings summed")
{
    const ShortHand hand(GENERATE(range(0U, 10U)));
    const NoteHmmParameters& parameters = dynamic_cast<const NoteHmm&>(*model("hmm2")).parameters();
    const double top = model("hmm2")->estimate(hand.part.notes, hand.pins).score;
    std::vector<PerFinger<double>> sums(hand.pins.size());
    forEachFingering(hand.pins, [&](const std::vector<Finger>& fingers) {
        for (std::size_t n = 0; n < fingers.size(); ++n)
            sums[n][indexOf(fingers[n])] +=
                std::exp((textbookScore(parameters, hand.part.notes, fingers) - top) / parameters.temperature);
    });
    const auto probabilities = model("hmm2")->prepare(hand.part)->probabilities({hand.pins});
    for (std::size_t n = 0; n < sums.size(); ++n)
        for (std::size_t finger = 0; finger < fingerCount; ++finger)
            CHECK(probabilities[n][finger] ==
                  Approx(sums[n][finger] / std::reduce(sums[n].begin(), sums[n].end())).margin(2e-3));
}

TEST_CASE("every model fingers every note, keeps every pin, and gives probabilities that add up")
{
    Random random(3);
    std::vector<Score> scores{Score(),
                              rightHand("C4"),
                              rightHand("C-1 G9"),
                              rightHand("C4+D4+E4+F4+G4+A4+B4 C4+C4"),
                              rightHand("C4*9 D4*9 E4*9 F4*9 G4*9 A4*9 B4*9 C5*9"),
                              rightHand("C4:5+E4+G4:1 C4:2+E4:2 C4:1+C4:3"),
                              randomPiece(random, 200, 0.3)};
    for (const BundledModel& bundled : bundledModels()) {
        for (const Score& score : scores) {
            CAPTURE(bundled.name, outline(score));
            const Suggester suggester(model(std::string(bundled.name)), score.piece.notes);
            const Fingering working = suggester.complete(score.fingering);
            const auto probabilities = suggester.probabilities(score.fingering);
            REQUIRE(countMarked(working) == score.piece.notes.size());
            for (std::size_t n = 0; n < working.size(); ++n) {
                REQUIRE((score.fingering[n] ? working[n] == score.fingering[n]
                                            : working[n].hand() == score.piece.notes[n].hand));
                REQUIRE(std::reduce(probabilities[n].begin(), probabilities[n].end()) == Approx(1).margin(1e-3));
            }
        }
    }
}

TEST_CASE("a cluster is fingered in order")
{
    for (const char* name : {"crf", "chord"})
        CHECK(fingersOf(suggest(rightHand("C4+D4+E4+F4+G4+A4+B4"), name)) == "1 1 2 3 4 5 5");
}

TEST_CASE("a stopped decoder throws")
{
    std::stop_source source;
    source.request_stop();
    for (const BundledModel& bundled : bundledModels())
        CHECK_THROWS_AS(
            model(std::string(bundled.name))->estimate(rightHand("C4 D4").piece.notes, {}, source.get_token()),
            Cancelled);
}

TEST_CASE("the rules cost what their table says")
{
    const auto cost = [](std::string_view notes, HandSize size = {}) {
        const Score score = rightHand(notes);
        return -model("rules")->prepare(handPart(score.piece.notes, Hand::Right, size))->best({score.fingering}).score;
    };
    CHECK(cost("C4:1 D4:2 E4:3") == 0);
    CHECK(cost("E4:3 F4:4") == 2);     // Rules 5 and 6.
    CHECK(cost("E4:3 F4:1") == 5 + 1); // Five units below MinRel, and rule 10.
    CHECK(cost("C4:1 C5:5") == 2);     // Two units above MaxRel.
    CHECK(cost("C4:1 C5:5", HandSize::small()) == 4 + 2 * 2);
    CHECK(cost("C4:1+E5:5") == 2 * (6 + 2 * 4) + 10 * 2); // Rule 14.
    CHECK(cost("F#4:1 A4:2") == 0.5 + 1);                 // Rule 8.
    CHECK(cost("C4:2 C4:1") == 1 + 1);                    // One unit below MinRel, and rule 15.
    CHECK(cost("C4:2 G4:1 C5:2") - cost("C4:2 G4:1") - cost("G4:1 C5:2") == 2 + 14 + 1); // Rules 3, 4 and 12.
}

TEST_CASE("model files are written back as they were read, and bad ones are refused")
{
    for (const BundledModel& bundled : bundledModels())
        CHECK((writeModel(*model(std::string(bundled.name))) == bundled.file)); // Printing a megabyte takes minutes.
    const std::string text = writeModel(*model("hmm1"));
    CHECK_THROWS_WITH(readModel(text.substr(0, 500)), containing("damaged"));
    CHECK_THROWS_WITH(readModel(std::string(text).replace(text.find("\"version\":1"), 11, "\"version\":9")),
                      containing("newer Pollex"));
    CHECK_THROWS_WITH(readModel(std::string(text).replace(text.find("\"alpha\":["), 9, "\"alpha\":[-")),
                      containing("weight"));
    CHECK_THROWS_WITH(readModel("0 0 1 C4 64 80 0 1"), containing("neither"));
}
