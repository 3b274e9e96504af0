// The terms of the default model's score. All expected fingers are model-labelled.
#include "core/analysis/awkward_places.h"
#include "core/analysis/playability.h"
#include "core/library.h"
#include "core/models/crf/crf.h"
#include "core/models/model_list.h"
#include "core/models/rivals.h"
#include "core/models/suggester.h"
#include "tests/support/catch.h"
#include "tests/support/data.h"
#include "tests/support/pieces.h"
#include "tests/support/scores.h"

#include <numeric>

using namespace pollex;
using namespace pollex::test;

namespace {

const Crf& bundledCrf()
{
    return dynamic_cast<const Crf&>(*model("crf"));
}

Model weighing(std::string_view term, float weight)
{
    CrfParameters parameters = bundledCrf().parameters();
    parameters.preferences = bundledCrf().preferences();
    (*parameters.preferences).*findTerm(term)->weight = weight;
    return std::make_shared<Crf>(std::move(parameters));
}

Model without(std::string_view term)
{
    return weighing(term, 0);
}

std::vector<Finger> fingersFrom(std::string_view digits)
{
    std::vector<Finger> fingers;
    for (const char digit : digits)
        if (digit != ' ')
            fingers.push_back(static_cast<Finger>(digit - '0'));
    return fingers;
}

/// By how much one term prefers the fingers `good` to the fingers `bad`, under the score's pins.
double preference(const Estimator& crf, std::string_view term, const Score& score, HandSize size, std::string_view good,
                  std::string_view bad)
{
    const auto decoder = crf.prepare(handPart(score.piece.notes, score.piece.notes.front().hand, size));
    const auto trellis = decoder->leaningTrellis({score.fingering}, {});
    const auto scoreOf = [&](std::string_view digits) {
        REQUIRE(fingersFrom(digits).size() == score.piece.notes.size());
        const std::vector<TermScore> terms = trellis->terms(fingersFrom(digits), {0, trellis->steps()});
        return std::ranges::find(terms, term, &TermScore::name)->score;
    };
    return scoreOf(good) - scoreOf(bad);
}

Score left(std::string_view notes)
{
    return oneHand(Hand::Left, notes);
}

/// The right hand holds the first key to the end.
Score heldBelow(std::string_view notes)
{
    Score score = rightHand(notes);
    score.piece.notes.front().offset = score.piece.end();
    return score;
}

Score atPace(Score score, double seconds)
{
    for (Note& note : score.piece.notes) {
        note.onset *= seconds / 0.25;
        note.offset *= seconds / 0.25;
    }
    return score;
}

} // namespace

TEST_CASE("each term prefers what it is named for, and can be switched off alone")
{
    struct Example {
        std::string_view term;
        Score score;
        std::string_view good;
        std::string_view bad;
        HandSize size;
    };
    const HandSize child(7);
    const auto written = [](const char* bars) { return readScore(pianoXml(bars)); };
    const std::string phrase = "C4 E4 D4 F4 E4 G4 F4 D4 E4 C4 ";
    const std::vector<Example> examples{
        {"hop", rightHand("E5 C5 A4"), "3 2 1", "3 1 1"},
        {"crossing", rightHand("C5 E5 F5"), "3 1 2", "3 5 1"},
        {"passing", rightHand("C4 D4 E4"), "1 2 3", "3 1 2"},
        {"detour", rightHand("A4 C5 E5 A5"), "1 2 3 5", "2 1 3 5"},
        {"ease", left("G3+Bb3+Eb4"), "531", "321"},
        {"span", left("E2 B2 E3"), "5 2 1", "5 4 1"},
        {"leap", left("F#2 B2 B3 B2"), "5 3 1 3", "5 1 2 1"},
        {"cramp", rightHand("C5 E5 C5"), "1 3 1", "1 5 3"},
        {"weak-turn", rightHand("C5 D5 C5 B4 A4"), "3 4 3 2 1", "4 5 4 3 2"},
        {"thumb-on-black", rightHand("E4 F#4 G4"), "1 2 1", "3 1 2"},
        {"slur", written("C4*2!slur-start D4*2!slur-stop"), "1 2", "2 2"},
        {"repeated-key", rightHand("C4 C4 C4"), "2 2 2", "2 3 2"},
        {"lone-bass", left("A3+D4 D2 A3+D4"), "31 5 31", "31 2 31"},
        {"ornament", written("G5!trill-mark"), "2", "5"},
        {"same-chord", left("D3+F#3+A3 A1 D3+F#3+A3"), "421 5 421", "421 5 321"},
        {"hand-size", rightHand("C4 G4"), "1 5", "1 2", child},
        {"grip", left("C3+E3+G3"), "531", "421", child},
        {"tangle", heldBelow("C4 G4 F4"), "1 5 4", "5 1 2"},
        {"one-grip", rightHand("A4+C#5+F#5 F#4"), "235 1", "125 1"},
        {"position", rightHand("C4 D4 E4 C4"), "2 3 4 2", "2 3 4 1"},
        {"strong-fingers", rightHand("E4 D4 C4"), "3 2 1", "5 4 3"},
        {"same-passage", rightHand("C4 E4 D4 F4 E4:4 G4:5 F4 D4 E4 C4 " + phrase), "1324 45 4231 1324 45 4231",
         "1324 45 4231 1324 35 4231"},
        {"same-figure", rightHand("C4 D4 E4 F4 G4:2 F4 E4 D4 C4 r G4 A4 B4 C5 D5 C5 B4 A4 G4"), "123121321 123121321",
         "123121321 123454321"},
        {"join", rightHand("C4:4 D4 E4 F4 G4"), "4 1 2 3 4", "4 2 3 4 5"},
        {"echo", rightHand("C4 E4:2 G4 r C4 E4 G4"), "124 124", "124 135"},
        {"habit", rightHand("C4:3 D4:4 E4:5 D4:4 r F4 G4 A4 G4"), "3454 3454", "3454 1232"},
        {"ostinato", rightHand("C4:1 E4:2 G4:4 C4:1 E4 G4 C4 E4 G4"), "124 124 124", "124 135 135"},
        {"consensus", rightHand("C4 D4 E4 F4 G4"), "12345", "23123"},
    };
    for (const auto& [term, score, good, bad, size] : examples) {
        CAPTURE(term);
        CHECK(preference(*weighing(term, 2), term, score, size, good, bad) > 0);
        CHECK(preference(*without(term), term, score, size, good, bad) == 0);
    }
    for (const Term& term : allTerms()) {
        CAPTURE(term.name);
        CHECK(std::ranges::count(examples, term.name, &Example::term) == (term.otherwise.empty() ? 0 : 1));
    }
}

TEST_CASE("the terms reach into chords, double notes and repeated keys")
{
    const auto [term, hand, notes, good, bad] =
        GENERATE(table<std::string, Hand, std::string, std::string, std::string>({
            {"crossing", Hand::Right, "F4+D5 F5", "14 5", "15 1"},
            {"crossing", Hand::Left, "Eb3+G3 Bb3", "54 3", "53 4"},
            {"crossing", Hand::Right, "E5+G5 D5+F5", "24 13", "24 35"},
            {"hop", Hand::Right, "C4+E4 F4", "13 4", "24 4"},
            {"grip", Hand::Left, "A2+G3", "51", "31"},
            {"grip", Hand::Right, "C5+E5", "24", "45"},
            {"cramp", Hand::Right, "Eb5+G5", "24", "15"},
            {"crossing", Hand::Right, "E5+A5 E5+G5", "14 13", "13 14"},
            {"leap", Hand::Left, "C3 C4", "5 1", "3 1"},
            {"leap", Hand::Left, "A1 C#3 G1", "5 1 5", "5 2 5"},
            {"leap", Hand::Right, "C5+E5 C4", "35 1", "13 2"},
            {"one-grip", Hand::Right, "F#3+A#3 C#4+F#4", "12 35", "12 12"},
            {"grip", Hand::Left, "C3+E3+Bb3", "531", "321"},
            {"grip", Hand::Right, "G#4+A4+E5", "125", "115"},
            {"lone-bass", Hand::Left, "A3+D4 D2 D2 A3+D4", "31 5 5 31", "31 1 1 31"},
            {"lone-bass", Hand::Left, "G3+Bb3+Eb4 Eb2 Bb1 G3+Bb3+Eb4", "421 2 5 421", "421 1 5 421"},
            {"grip", Hand::Right, "B3+E4+G4", "135", "245"},
            {"detour", Hand::Left, "E3+C4 B3", "51 2", "52 1"},
            {"repeated-key", Hand::Left, "C#4 G4 C#4 G4 C#4 G4", "5 1 5 1 5 1", "3 1 5 1 5 1"},
            {"repeated-key", Hand::Right, "F4 F4 G4", "1 1 2", "3 1 2"},
            {"repeated-key", Hand::Left, "D3 D3 D3 D3", "2 2 2 1", "2 1 1 1"},
            {"span", Hand::Right, "F4+Db5 Ab5", "12 5", "14 5"},
            {"leap", Hand::Left, "E2 F2+F3", "3 51", "1 51"},
            {"leap", Hand::Left, "Bb1 Bb2 F3", "5 5 2", "5 4 2"},
            {"hop", Hand::Right, "A3+F#4 D4", "15 3", "14 4"},
            {"thumb-on-black", Hand::Right, "D#3 F#3 B3", "2 3 1", "2 1 2"},
            {"grip", Hand::Right, "A3+F4+A4", "135", "124"},
            {"grip", Hand::Left, "G1+A2", "51", "41"},
            {"grip", Hand::Left, "A3+C4+D4", "421", "311"},
        }));
    CAPTURE(term, notes);
    CHECK(preference(bundledCrf(), term, oneHand(hand, notes), {}, good, bad) > 0);
}

TEST_CASE("a chord's fingers follow the thumb once it has passed under")
{
    const Score score = rightHand("F#5 A5+D6");
    CHECK(preference(bundledCrf(), "crossing", score, {}, "3 14", "3 12") == 0);
    CHECK(preference(bundledCrf(), "crossing", score, {}, "3 12", "3 25") > 0);
}

TEST_CASE("a quick note beyond a chord's far end gets the little finger")
{
    const Fingering fingering = suggest(atPace(left("D3 F#3+A3+D4"), 0.12));
    CHECK(fingering.front().finger() == Finger::Little);
}

TEST_CASE("the leeway tempers the percentages, and keeps their order, their sum and the pins")
{
    const Score score = rightHand("C4 D4:2 E4 F4 G4 A4 B4 C5 C4+E4+G4+Bb4+C5");
    const auto plain = Suggester(without("leeway"), score.piece.notes).probabilities(score.fingering);
    const auto shown = Suggester(model("crf"), score.piece.notes).probabilities(score.fingering);
    CHECK(shown[1][1] == Approx(1));
    CHECK(shown.back()[0] == Approx(0).margin(1e-6));
    REQUIRE(plain[0][0] > 0.9);
    CHECK(shown[0][0] < plain[0][0]);
    for (std::size_t n = 0; n < shown.size(); ++n) {
        CHECK(std::reduce(shown[n].begin(), shown[n].end()) == Approx(1));
        for (std::size_t finger = 1; finger < fingerCount; ++finger)
            CHECK((shown[n][finger] - shown[n][0]) * (plain[n][finger] - plain[n][0]) >= 0);
    }
}

TEST_CASE("a long note frees the hand only where it ends a phrase")
{
    const auto costOfHop = [](const char* bars) {
        return preference(bundledCrf(), "hop", readScore(pianoXml(bars)), {}, "3 2 1", "2 2 1");
    };
    CHECK(costOfHop("E4*2 D4 C4") == 0);
    CHECK(costOfHop("E4*2 D4 | C4*2") > 0);

    const Score fugue = readScore(pianoXml("C4*.5 D4*.5 E4*.5 F4*.75 G4*.125 F4*.125 E4*.5 A4*.5"));
    const Fingering fingering = suggest(fugue);
    CHECK(fingering[3].finger() != fingering[4].finger());
}

TEST_CASE("a line goes on into a chord and out of it with another finger")
{
    const auto prefers = [](std::string_view term, const char* bars, std::string_view good, std::string_view bad) {
        return preference(bundledCrf(), term, readScore(pianoXml(bars)), {}, good, bad) > 0;
    };
    CHECK(prefers("hop", "C5+E5 D5", "13 2", "12 2"));
    CHECK(prefers("slur", "G4+Bb4!slur-start C5!slur-stop", "12 3", "12 2"));
    CHECK(prefers("slur", "C6!slur-start F5+A5+D6!slur-stop", "4 125", "5 125"));
}

TEST_CASE("a held bass is let go before the thumb would hop along a line far above it")
{
    Score score = atPace(left("Bb2 Bb3 C4 D4"), 0.4);
    score.piece.notes.front().offset = score.piece.end();
    const Fingering fingering = suggest(score);
    CAPTURE(fingersOf(fingering));
    CHECK(fingering[2].finger() != fingering[1].finger());
    CHECK(fingering[2].finger() != fingering[3].finger());
    CHECK(checkPlayability(score.piece.notes, fingering).empty());
}

TEST_CASE("a key that is struck many times at an easy pace does not wander among the fingers")
{
    const Fingering fingering = suggest(left("C3 C3 C3 C3 C3 C3 C3 C3 C3 A2"));
    CAPTURE(fingersOf(fingering));
    CHECK(std::ranges::count(std::span(fingering).first(8), fingering.front()) == 8);
}

TEST_CASE("a trill that is written out keeps two strong fingers")
{
    const Score trill = atPace(rightHand("C5 D5 C5 D5 C5 D5 C5 D5 C5 D5"), 0.08);
    CHECK(preference(bundledCrf(), "ornament", trill, {}, "2323232323", "3434343434") > 0);
    CHECK(preference(bundledCrf(), "ornament", trill, {}, "2323232323", "2323121212") > 0);
    CHECK(preference(bundledCrf(), "ornament", trill, {}, "3434343434", "4545454545") > 0);
}

TEST_CASE("a quick run takes the thumb from a held key, and a slow one does not")
{
    const auto usesThumb = [](double pace) {
        const Score score = atPace(heldBelow("C4 D4 E4 F4 G4 A4 B4 C5"), pace);
        const Fingering fingering = suggest(score);
        CHECK(checkPlayability(score.piece.notes, fingering).empty());
        return std::ranges::count(fingering, Finger::Thumb, &Touch::finger) > 1;
    };
    CHECK(usesThumb(0.1));
    CHECK_FALSE(usesThumb(0.6));
}

TEST_CASE("a chord leaves its fingers to the grace notes that follow it")
{
    Score score = rightHand("E4+G4+C5 F4 A4 C5 F5");
    std::vector<Note>& notes = score.piece.notes;
    const double beat = notes[5].onset;
    for (Note& note : std::span(notes).first(3))
        note.offset = beat;
    for (int early = 120; Note & grace : std::span(notes).subspan(3, 2)) {
        grace.onset = beat - early / 1000.0;
        grace.offset = grace.onset + 0.06;
        grace.earlyMilliseconds = static_cast<std::int16_t>(std::exchange(early, early - 60));
        grace.marks.set(NoteMark::Grace);
    }
    const Fingering fingering = suggest(score);
    CHECK_THAT(fingersOf(fingering), Catch::EndsWith("1 2 3 5"));
    CHECK(checkPlayability(notes, fingering).empty());
}

TEST_CASE("a key that soon goes to the pedal takes no finger from a run, and that is no fault")
{
    const Score quick = atPace(heldBelow("C4 D4 E4 F4 G4 A4 B4 C5 D5 E5 F5 G5"), 0.1);
    const Fingering fingering = suggest(quick);
    CHECK(fingersOf(fingering) == "1 2 3 1 2 3 4 1 2 3 4 5");
    const std::vector<Finding> findings = checkPlayability(quick.piece.notes, fingering);
    REQUIRE(findings.size() == 1);
    CHECK(findings[0].fault == Fault::LostKey);
    CHECK(quick.piece.notes[findings[0].note].pitch.name() == "F5");
}

TEST_CASE("substitutions can be switched off")
{
    const Piece octaves = readScore(pianoXml("C4+C5*2!slur-start D4+D5*2!slur-stop")).piece;
    CHECK(suggest(model("crf"), octaves)[1].size() == 2);
    CHECK(suggest(without("substitution"), octaves)[1].size() == 1);
}

TEST_CASE("a model file keeps its preferences, and says what is wrong with them")
{
    CHECK(bundledCrf().parameters().preferences == Preferences::usual());
    const std::string text = writeModel(*without("hop"));
    CHECK(dynamic_cast<const Crf&>(*readModel(text)).preferences() ==
          dynamic_cast<const Crf&>(*without("hop")).preferences());
    const auto replacing = [&](const char* words) {
        return readModel(std::string(text).replace(text.find("\"hop\":0.0"), 9, words));
    };
    CHECK_THROWS_WITH(replacing("\"hop\":-1"), containing("\"hop\" is no number from 0"));
    CHECK_THROWS_WITH(replacing("\"skip\":1"), containing("\"skip\", which needs a newer Pollex"));
}

TEST_CASE("pieces that everyone knows have the fingers that everyone knows")
{
    const Piece minuet = loadScore(fixturePath("../../resources/samples/petzold_minuet.pollex")).piece;
    const Fingering fingers = suggest(model("crf"), minuet);
    std::string fifthBar;
    for (const std::size_t note : indicesOf(minuet.notes, Hand::Right))
        fifthBar += barAt(minuet.bars, minuet.notes[note].beat()) == 4 ? fingers[note].label() : "";
    CHECK(fifthBar == "34321");

    CHECK(fingersOf(suggest(atPace(left("A2 E3 A3 r r r E2 E3 G#3 r r r A2 E3 A3"), 0.21))) == "5 2 1 5 1 2 5 2 1");
    const Score elise = atPace(rightHand("E5 D#5 E5 D#5 E5 B4 D5 C5 A4*2 r r C4 E4 A4 B4*2"), 0.21);
    CHECK(fingersOf(suggest(elise)).substr(8, 7) == "5 2 4 3");
    CHECK(fingersOf(suggest(readScore(pianoXml("E4 D4 C4*2 | E4 D4 C4*2 | C4*.5 C4*.5 D4*.5 D4*.5 | E4 D4 C4*2")))) ==
          "3 2 1 3 2 1 1 1 2 2 3 2 1");
    const Fingering waltz = suggest(atPace(left("C3 G3+C4+E4 G3+C4+E4 G2 G3+B3+D4 G3+B3+D4 C2"), 0.4));
    CHECK(std::ranges::equal(std::span(waltz).subspan(1, 3), std::span(waltz).subspan(4, 3)));
    CHECK(std::ranges::equal(std::span(waltz).subspan(8, 3), std::span(waltz).subspan(11, 3)));
}

TEST_CASE("a figure that comes again is not spliced into a hop")
{
    const Score bars = atPace(left("F2 C3 F3 A3 F3 C3 C3 G3 C4 E4 C4 G3 C3 G3 C4 E4 C4 G3 C3 G3 C4 E4 C4 G3"), 0.2);
    const Fingering fingering = suggest(bars);
    CAPTURE(fingersOf(fingering));
    for (const Awkwardness kind : {Awkwardness::HopInRun, Awkwardness::HopInLine})
        CHECK(findAwkwardPlaces(kind, bars.piece.notes, fingering).notes.empty());
}

TEST_CASE("a young child's hand opens for a triad, and moves onto another finger")
{
    const HandSize child(7);
    CHECK(fingersOf(suggest(left("C2 C3+E3+G3 C3+E3+G3 G2"), "crf", child)) == "5 5 3 1 5 3 1 5");
    const Score elise = atPace(rightHand("E5 B4 D5 C5 A4*2 r r C4 E4 A4 B4*2 r r E4 G#4 B4 C5*2"), 0.21);
    const Fingering fingering = suggest(elise, "crf", child);
    CAPTURE(fingersOf(fingering));
    CHECK(findAwkwardPlaces(Awkwardness::HopInLine, elise.piece.notes, fingering).notes.empty());
    CHECK(fingering[10].finger() != Finger::Thumb);
}

TEST_CASE(
    "the best fingering for each finger of each note is what decoding with that finger gives, and its terms add up")
{
    const Score score = rightHand(GENERATE("C4 E4 G4 C5", "F#4 G4 G4 E5", "C4+E4 C4+E4"));
    const std::vector<Pin> free(score.piece.notes.size());
    const Model plain = without("consensus");
    const auto decoder = plain->prepare(handPart(score.piece.notes, Hand::Right));
    const auto trellis = decoder->leaningTrellis({}, {});
    const Rivals rivals(*trellis, free.size(), {});
    const HandEstimate best = decoder->best({});
    REQUIRE(rivals.best() == best.fingers);
    const auto sumOfTerms = [&](std::span<const Finger> fingers) {
        double sum = 0;
        for (const TermScore& term : trellis->terms(fingers, {0, trellis->steps()}))
            sum += term.score;
        return sum;
    };
    CHECK(sumOfTerms(best.fingers) == Approx(best.score).margin(1e-3));

    for (std::size_t note = 0; note < free.size(); ++note) {
        for (const Finger finger : allFingers) {
            const auto rival = rivals.with(note, finger);
            if (!rival)
                continue;
            std::vector<FingerSet> candidates(free.size(), FingerSet::all());
            candidates[note] = FingerSet::only(finger);
            const HandEstimate forced = decoder->best({{}, candidates});
            std::vector<Finger> fingers = best.fingers;
            for (const Choice change : rival->changes)
                fingers[change.note] = change.finger;
            CHECK(fingers == forced.fingers);
            CHECK(rival->shortfall == Approx(best.score - forced.score).margin(1e-3));
        }
    }
}
