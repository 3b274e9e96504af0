// What a teacher would write and say. All expected fingers are model-labelled.
#include "core/analysis/review.h"
#include "core/formats/musicxml/musicxml.h"
#include "core/models/alternatives.h"
#include "core/models/suggester.h"
#include "core/music/ornaments.h"
#include "core/teaching/advice.h"
#include "core/teaching/essentials.h"
#include "core/teaching/pupil.h"
#include "core/teaching/reasons.h"
#include "core/teaching/stretches.h"
#include "tests/support/catch.h"
#include "tests/support/method_book.h"
#include "tests/support/pieces.h"
#include "tests/support/scores.h"

using namespace pollex;
using namespace pollex::test;

TEST_CASE("the patterns of the method books are fingered as they are taught", "[training]")
{
    double right = 0;
    double all = 0;
    for (const auto& [kind, result] : takeLessons(model("crf"))) {
        CAPTURE(kind, result.all, result.firstWrong);
        CHECK(double(result.right) >= 0.95 * double(result.all));
        right += double(result.right);
        all += double(result.all);
    }
    CHECK(right / all > 0.98);
}

TEST_CASE("a first lesson stays in position, for a child's hand too")
{
    const HandSize size = GENERATE(HandSize::medium(), HandSize(9));
    CHECK(fingersOf(suggest(readMusicXml(pianoXml("E4 E4 F4 G4 | G4 F4 E4 D4 | C4 C4 D4 E4 | E4 D4 D4*2")), "crf",
                            size)) == "3 3 4 5 5 4 3 2 1 1 2 3 3 2 2");
    CHECK(fingersOf(suggest(readMusicXml(pianoXml("Bb3+D4+F4 D4+F4+Bb4 F4+Bb4+D5 Bb4+D5+F5")), "crf", size)) ==
          "1 3 5 1 2 5 1 3 5 1 3 5");
}

TEST_CASE("a small hand never gets narrower fingers for an octave")
{
    const HandSize size(GENERATE(7, 8, 9, 10, 11, 12));
    CHECK(fingersOf(suggest(rightHand("G5 G4 G5 G4 G5 G4"), "crf", size)) == "5 1 5 1 5 1");
    CHECK(fingersOf(suggest(oneHand(Hand::Left, "C2 C3 D2 D3"), "crf", size)) == "5 1 5 1");
}

TEST_CASE("the notes next to an unexpected pin join up with it")
{
    CHECK(fingersOf(suggest(readMusicXml(pianoXml("C4 D4 E4 F4:4 | G4 A4 B4 C5 | C5 B4 A4 G4"))))
              .starts_with("1 2 3 4 1"));
    CHECK(fingersOf(suggest(readMusicXml(pianoXml("C4:2 D4 E4 F4 | G4 F4 E4 D4 | C4"))))[2] != '2');
}

TEST_CASE("a pianist's own habit carries over to the same figure in another key")
{
    constexpr std::size_t lastFigure = 12;
    Score score = rightHand("C4 D4 E4 D4 r r r r F4 G4 A4 G4 r r r r G4 A4 B4 A4 r r r r C5 D5 E5 D5");
    const std::string habit = GENERATE("1 2 3 2", "2 3 4 3");
    for (std::size_t note = 0; note < lastFigure; ++note)
        score.fingering[note] = fingeringOf(habit)[note % 4];
    CHECK(fingersOf(suggest(score)).ends_with(habit));
}

TEST_CASE("a substitution is left by its last finger, in every model that heeds its neighbours")
{
    const std::string name = GENERATE("crf", "hmm1", "hmm2", "hmm3", "chord", "rules");
    CAPTURE(name);
    Score line = rightHand("G5 F5 E5 D5 C5");
    line.fingering[0] = Touch::parse("4_5").value();
    CHECK(fingersOf(suggest(line, name)) == "4-5 4 3 2 1");
    const auto probabilities = Suggester(model(name), line.piece.notes).probabilities(line.fingering);
    CHECK(probabilities[0][indexOf(Finger::Ring)] == Approx(1));
    CHECK(std::ranges::max(probabilities[1]) == probabilities[1][indexOf(Finger::Ring)]);
    CHECK(findAlternatives(*model(name), line.piece.notes, line.fingering, {Hand::Right, {1, 5}}).at(0).fingers.at(0) ==
          Finger::Ring);
}

TEST_CASE("a slurred line that runs out of fingers gets a substitution, and a detached one does not")
{
    const auto substitutions = [](const char* bars) {
        const Score score = readMusicXml(pianoXml(bars));
        const Fingering fingering = suggest(score);
        CHECK(review(score.piece, fingering).findings.empty());
        return std::ranges::count_if(fingering, [](const Touch& touch) { return touch.size() > 1; });
    };
    CHECK(substitutions("C4+C5*2!slur-start D4+D5*2 | E4+E5*2 F4+F5*2!slur-stop") == 3);
    CHECK(substitutions("C4+C5*2 D4+D5*2 | E4+E5*2 F4+F5*2") == 0);
    CHECK(substitutions("C4*2!slur-start D4*2 | E4*2 F4*2!slur-stop") == 0);
}

TEST_CASE("an ornament gets fingers that can play it, with a digit for each of its notes")
{
    const Score score = readMusicXml(pianoXml("C5 D5 E5 F5 | G5*2!trill-mark F5 E5"));
    const Touch trill = suggest(score)[4];
    CHECK(trill.finger() <= Finger::Middle);
    CHECK(printedLabel(score.piece.notes[4], Touch(Hand::Right, Finger::Index)) == "23");
    CHECK(printedLabel({.marks = {NoteMark::Turn}}, Touch(Hand::Right, Finger::Middle)) == "4323");
    CHECK(printedLabel({.marks = {NoteMark::LowerMordent}}, Touch(Hand::Left, Finger::Index)) == "232");
}

TEST_CASE("each density prints fewer digits, and gives the rest back")
{
    Random random(5);
    const Score score = randomPiece(random, 300);
    const Suggester suggester(model("crf"), score.piece.notes);
    const Fingering all = suggester.complete({});
    std::size_t before = all.size();
    for (const Density density : {Density::Beginner, Density::Edition, Density::Sparse}) {
        const Fingering printed = essentialFingers(suggester, score.piece.notes, all, density);
        CHECK(countMarked(printed) < std::exchange(before, countMarked(printed)));
        CHECK(suggester.complete(printed) == all);
    }
}

TEST_CASE("a chord that a child cannot reach is to be shared, thinned or rolled")
{
    const auto adviceFor = [](const char* bars) {
        const Score score = readMusicXml(pianoXml(bars));
        const HandSize child = HandSize::parse("sixth").value();
        return adviceOn(review(score.piece, suggest(score, "crf", child), child).findings.at(0), score.piece.notes,
                        child);
    };
    CHECK(adviceFor("C4+G4+C5*4 & r*4") == "Share it: the left hand can take C4.");
    CHECK(adviceFor("C5+G5+C6*4 & C2+G2*4") == "Leave out C5, which another octave doubles.");
    CHECK(adviceFor("D5+G5+E6*4 & C2+G2*4") == "Roll it from the bottom, with the pedal.");
}

TEST_CASE("what exceeds the hand's comfort is a stretch")
{
    const auto told = [](std::string_view notes, int semitones) {
        const Score score = rightHand(notes);
        std::string text;
        for (const Stretch& stretch : findStretches(score.piece.notes, score.fingering, HandSize(semitones)))
            text += explain(stretch, score.piece.notes, score.fingering);
        return text;
    };
    CHECK(told("E4+C5", 7) == "E4 to C5 is a stretch for the right hand.");
    CHECK(told("E4:1 C5:5", 7) == "E4 to C5 is a stretch for the right hand.");
    CHECK(told("C4:1+E4:2+G4:4", 7) == "C4 to G4 is a stretch for fingers 1 and 4 of the right hand.");
    CHECK(told("C4:1+E4:3+G4:5 r E4:1 r C5:5 r C4:1+C5:5", 7).empty());
    CHECK(told("E4+C5 C4:1+E4:2+G4:4", 14).empty());
}

TEST_CASE("a beginner gets a digit where the next finger is not the right one, and a chord gets all of its own")
{
    const Score score = rightHand("C4:1 D4:2 E4:3 G4:5 E4:3 F4:1 G4:2 C5:5 F4:1+A4:3+C5:5 F4:1+A4:2+D5:5 F4:1 A4:2");
    const Suggester suggester(model("crf"), score.piece.notes);
    CHECK(fingersOf(essentialFingers(suggester, score.piece.notes, score.fingering, Density::Beginner)) ==
          "1 - - - - 1 - - - - - 1 2 5 - -");
}

TEST_CASE("an advanced pupil copies a figure that has just been played")
{
    const Score score = rightHand("C4:1 E4:2 F4:3 G4:4 D4:1 F4:2 G4:3 A4:4 E4:1 G4:2 A4:3 B4:4 F4:1 A4:2 B4:3");
    const std::vector<bool> ofBeginner = findMisreadings(score.piece.notes, score.fingering, Pupil::Beginner);
    const std::vector<bool> ofAdvanced = findMisreadings(score.piece.notes, score.fingering, Pupil::Advanced);
    CHECK((ofBeginner[1] && ofBeginner[9] && ofBeginner[13]));
    CHECK((ofAdvanced[1] && !ofAdvanced[9] && !ofAdvanced[13]));
}

TEST_CASE("the reason for a finger is read off the fingering")
{
    const auto reasonFor = [](const Score& score, const Fingering& fingering, std::size_t note) {
        return Reasons(score.piece, fingering, Hand::Right).of(note);
    };
    const Score score =
        readMusicXml(pianoXml("C4:1 D4:2 E4:3 F4:1 | G4:2 A4:3 B4:4 C5:5 | C5:5 B4:4 A4:3 G4:2 | F4:1 E4:3 D4:2 C4:1"));
    CHECK(reasonFor(score, score.fingering, 3) == "Thumb under, to reach the C5 in bar 2.");
    CHECK(reasonFor(score, score.fingering, 8) == "The same key keeps its finger.");
    CHECK(reasonFor(score, score.fingering, 13) == "3 crosses over the thumb, to reach the C4 in bar 4.");
    const Score change = readMusicXml(pianoXml("E5:5 E5:3 F5:4 F5:4 | G5:5"));
    CHECK(reasonFor(change, change.fingering, 1) ==
          "Change to 3 on the repeated key, so that 5 is free for the high G5 in bar 2.");

    const std::string phrase = "C4 E4 D4 F4 | E4 G4 F4 D4 | E4 C4 D4 G4";
    const Score twice = readMusicXml(pianoXml(phrase + " | " + phrase));
    CHECK_THAT(reasonFor(twice, suggest(twice), 17), containing("As in bar 2."));
}

TEST_CASE("the next best finger and the ways agree with the probabilities and with the page, in every model")
{
    const std::string name = GENERATE("crf", "hmm2", "chord", "ff", "rules");
    CAPTURE(name);
    Random random(4);
    const Score score = randomPiece(random, 120, 0.1);
    const Suggester suggester(model(name), score.piece.notes);
    const Fingering working = suggester.complete(score.fingering);
    const auto probabilities = suggester.probabilities(score.fingering);
    const Reasons reasons(score.piece, working, Hand::Right);
    for (const std::size_t note : suggester.notesOf(Hand::Right)) {
        const IndexRange passage{note - std::min<std::size_t>(note, 8), note + 8};
        Weighing weighing(suggester, score.fingering, working, Hand::Right, passage);
        const auto next = weighing.nextBest(note, probabilities[note]);
        REQUIRE(next.has_value() == !score.fingering[note]);
        for (const auto doubtful : {std::optional<std::size_t>(), std::optional(note)}) {
            const std::vector<Alternative> ways = weighing.ways(5, doubtful);
            const auto place = std::size_t(std::ranges::find(ways.at(0).notes, note) - ways[0].notes.begin());
            CHECK(std::ranges::equal(ways[0].fingers, gather(working, ways[0].notes), {}, {}, &Touch::finger));
            for (const Alternative& way : ways) {
                CHECK(std::ranges::count_if(ways, [&](const Alternative& other) {
                          return doubtful ? other.fingers[place] == way.fingers[place] : other.fingers == way.fingers;
                      }) == 1);
                CHECK((next || way.fingers[place] == score.fingering[note].finger()));
            }
        }
        if (!next)
            continue;
        FingerProbabilities others = probabilities[note];
        const float own = std::exchange(others[indexOf(working[note].finger())], -1);
        CHECK(others[indexOf(next->finger)] == std::ranges::max(others));
        if (next->playable && std::ranges::max(others) > own)
            CHECK_THAT(reasons.against(*next), containing("likelier for this note alone, but then "));
    }
}

TEST_CASE("the term that rules the next best finger out is told")
{
    const Score score = rightHand("C5:5 A4 F4:1");
    const Suggester suggester(model("crf"), score.piece.notes);
    const Fingering working = suggester.complete(score.fingering);
    const auto next =
        Weighing(suggester, score.fingering, working, Hand::Right, {0, 3}).nextBest(1, {0.1F, 0, 0.9F, 0, 0});
    REQUIRE(next.has_value());
    CHECK(Reasons(score.piece, working, Hand::Right).against(next.value_or(NextBest())) ==
          "Next best is 1, but then one finger hops from key to key.");
}
