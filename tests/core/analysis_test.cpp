#include "core/analysis/agreement.h"
#include "core/analysis/difficulty.h"
#include "core/analysis/playability.h"
#include "core/analysis/repeats.h"
#include "core/analysis/statistics.h"
#include "core/training/awkwardness.h"
#include "tests/support/catch.h"
#include "tests/support/pieces.h"

using namespace pollex;
using namespace pollex::test;

TEST_CASE("the four match rates of a case worked by hand")
{
    // The estimate follows the first reference, and then the second from a note where both agree.
    const MatchRates rates =
        matchRates(fingeringOf("1 2 3 4 5 1"), std::array{fingeringOf("1 2 3 1 2 2"), fingeringOf("2 1 3 4 5 3")})
            .value();
    CHECK(rates.general == Approx(0.5));
    CHECK(rates.highest == Approx(0.5));
    CHECK(rates.soft == Approx(5.0 / 6));
    CHECK(rates.recombination == Approx(4.0 / 6));
}

TEST_CASE("only marked notes count, each hand picks its closest reference, and substitutions are not compared")
{
    CHECK(matchRates(fingeringOf("1 2 3 4"), std::array{fingeringOf("1_2 0 0 5")})->recombination == 0.5);
    CHECK(matchRates(fingeringOf("1 -1"), std::array{fingeringOf("1 -2"), fingeringOf("2 -1")})->highest == 1);
    CHECK(matchRates(fingeringOf("1"), std::array{fingeringOf("-1")})->soft == 0);
    CHECK_FALSE(matchRates(fingeringOf("1"), std::array{fingeringOf("0")}));
}

TEST_CASE("each kind of unplayable place has its reason")
{
    const auto [notes, reason] =
        GENERATE(table<std::string, std::string>({{"C4:2+E4:2", "Finger 2 of the right hand is on both C4 and E4"},
                                                  {"C4:1+E4:1", "on both"},
                                                  {"C4:3+E4:1", "crossed"},
                                                  {"C4:1*4 D4:2 E4:1", "strikes E4 while it still holds C4"},
                                                  {"C4:3+A4:4", "cannot span C4 to A4 (9 semitones)"},
                                                  {"C4+C6", "The right hand cannot span"},
                                                  {"C4:1*4 C6:5 D6:4", "only the pedal"}}));
    const Score score = rightHand(notes);
    const std::vector<Finding> findings = checkPlayability(score.piece.notes, score.fingering);
    REQUIRE(findings.size() == 1);
    CHECK_THAT(explain(findings[0], score.piece.notes, score.fingering), containing(reason));
}

TEST_CASE("what a hand can play is not flagged")
{
    for (const Score& score : {rightHand("C4:1+D4:1+G4:4"), rightHand("C4:1+C4:1 C4:1 D4:1"),
                               oneHand(Hand::Left, "C3:5+E3:3+G3:1"), rightHand("C4:1+E5:5")})
        CHECK(checkPlayability(score.piece.notes, score.fingering).empty());
    const Score tenth = rightHand("C4:1+E5:5");
    CHECK(checkPlayability(tenth.piece.notes, tenth.fingering, HandSize::small()).size() == 1);
}

TEST_CASE("difficulty rises with speed and with awkward fingers")
{
    const auto hardest = [](Score score, double speed) {
        for (Note& note : score.piece.notes)
            note.onset /= speed;
        return difficultyCurve(score.piece.notes, score.fingering, Hand::Right).back().value;
    };
    const Score easy = rightHand("C4:1 E4:2 G4:3 C5:5");
    CHECK(hardest(easy, 3) > hardest(easy, 1));
    CHECK(hardest(rightHand("C4:4 E4:3 G4:4 C5:5"), 1) > hardest(easy, 1));
}

TEST_CASE("repeats are found in any octave, but not in other keys")
{
    const Score score = rightHand("C4 D4 E4 D4 E4 F#4 C5 D5 E5");
    const auto repeats = findRepeats(score.piece.notes, std::vector<std::size_t>{0, 1, 2});
    REQUIRE(repeats.size() == 3);
    CHECK(repeats[2].note == 8);
    CHECK(repeats[2].original == 2);
}

TEST_CASE("agreement among three players, worked by hand")
{
    const Agreement agreement =
        measureAgreement(std::array{fingeringOf("1 2 3 4"), fingeringOf("1 2 3 5"), fingeringOf("1 2 1 2")}).value();
    CHECK(agreement.amongPlayers[0] == Approx((0.75 + 0.5 + 0.5) / 3));
    CHECK(agreement.amongPlayers[1] == 0.5);
    CHECK(agreement.noteChoices == std::vector{0.5, 0.25, 0.25});
    CHECK(agreement.pairChoices == std::vector(3, 1.0 / 3));
    CHECK(agreement.players[0]->general == 0.625);
    CHECK(agreement.players[2]->soft == 0.5);
    CHECK_FALSE(measureAgreement(std::array{fingeringOf("1 0"), fingeringOf("0 1")}));
}

TEST_CASE("the power fit and the independent baseline")
{
    const PowerLaw law = fitPowerLaw(std::array{0.5, 1.0 / 3, 0.25}).value();
    CHECK(law.exponent == Approx(-1));
    CHECK(law.at(5) == Approx(0.2));
    CHECK(independentRate(0.68, 3).value() == Approx(0.8 * 0.8 * 0.8 + 0.2 * 0.2 * 0.2));
    CHECK_FALSE(independentRate(0.4, 3));
}

TEST_CASE("the paired t-test agrees with closed forms and tables")
{
    CHECK(pairedTest(std::array{2.0, 0.0}, std::array{0.0, 0.0}).p == Approx(0.5));
    CHECK(pairedTest(std::array{1.0, 2.0, 3.0}, std::array{0.0, 0.0, 0.0}).p == Approx(1 - std::sqrt(12.0 / 14)));
    std::vector<double> values(30);
    for (std::size_t n = 0; n < values.size(); ++n)
        values[n] = 2.045 / std::sqrt(29.0) + (n % 2 == 0 ? 1 : -1);
    CHECK(pairedTest(values, std::vector<double>(30)).p == Approx(0.05).margin(1e-4));
}

TEST_CASE("awkward places are counted where they are, and only there")
{
    using enum Awkwardness;
    const auto [kind, hand, notes, places, chances] =
        GENERATE(table<Awkwardness, Hand, std::string, std::size_t, std::size_t>({
            {HopInRun, Hand::Right, "C4:2 D4:3 E4:3 F4:4 E4:4 F4:3", 1, 2},
            {HopInRun, Hand::Right, "F#4:2 G4:2 A4:3", 0, 0},
            {HopInLine, Hand::Right, "C4:1 E4:1 A4:4 r F4:4 D4", 1, 2},
            {RefingeredChord, Hand::Left, "C3:5+G3:1 C3:3+G3:1 C2", 1, 1},
            {RefingeredChord, Hand::Left, "C3:5+G3:1 C3:3+G3:1 B2", 0, 0},
            {StrongFingerOnBass, Hand::Left, "A3+D4 D2:2 A3+D4 D2:5 A3 G3:1 A3", 1, 2},
        }));
    CAPTURE(notes);
    const auto count = countAwkwardness({oneHand(hand, notes)}).kinds[static_cast<std::size_t>(kind)];
    CHECK(count.places == places);
    CHECK(count.chances == chances);
}
