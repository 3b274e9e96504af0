#include "core/formats/formats.h"
#include "core/formats/midi/midi.h"
#include "core/formats/musicxml/plain_score.h"
#include "core/formats/project.h"
#include "core/hands/hand_separator.h"
#include "core/live/beat.h"
#include "core/music/strokes.h"
#include "core/rhythm/bar_finding.h"
#include "core/rhythm/transcription.h"
#include "core/support/parallel.h"
#include "tests/support/catch.h"
#include "tests/support/pieces.h"
#include "tests/support/rhythms.h"
#include "tests/support/steady_pupil.h"

#include <numeric>

using namespace pollex;
using namespace pollex::test;

namespace {

Score playedMinuet(double tempo = 96, unsigned seed = 1)
{
    Random random(seed);
    return readMidi(recordedMidi(playSteadily(minuetWithPickup(), tempo, 0.02, random)));
}

std::vector<double> playedTimesOf(const Piece& piece)
{
    std::vector<double> times;
    for (const Note& note : piece.notes)
        times.insert(times.end(), {note.onset, note.offset});
    return times;
}

/// As a notation program exports it, with each key down for `share` of its value.
Score typesetMidi(Piece piece, double share = 0.95)
{
    for (Note& note : piece.notes)
        note.offset = note.onset + share * note.duration();
    Score score{{piece, Fingering(piece.notes.size())}};
    sortByOnset(score);
    return readMidi(writeMidi(score));
}

} // namespace

TEST_CASE("steady playing gets its note values, its metre and its pickup, whatever the file says")
{
    const double tempo = GENERATE(66, 80, 90, 104, 126);
    Random random(static_cast<unsigned>(tempo));
    const std::vector<PlayedNote> played = playSteadily(minuetWithPickup(), tempo, 0.02, random);
    const Piece written = writtenByPollex(recordedMidi(played));
    CAPTURE(tempo);
    CHECK(markWriting(played, written).steps == 1);
    CHECK(markWriting(played, written).bars == 1);
    CHECK(written.bars.at(0).number == "0");
}

TEST_CASE("a played piece is written as its score was, and the file tells what was assumed")
{
    const Score score = playedMinuet();
    CHECK_THAT(staffOf(score), Catch::StartsWith("G4 | C5 E5/8 D5/8 C5 | D5/4. B4/8 G4 | A4/8 B4/8 C5 F5 | E5/2 D5 |"));
    CHECK_THAT(score.warnings.back(), containing("in 3/4 at 9") && containing("with a pickup"));
}

TEST_CASE("a pause of whole beats moves no bar line")
{
    const auto [place, beats] = GENERATE(std::pair(13, 1), std::pair(25, 2), std::pair(31, 1));
    Random random(1);
    std::vector<PlayedNote> played = playSteadily(minuetWithPickup(), 100, 0.015, random);
    for (PlayedNote& note : played) {
        const double wait = note.quarters >= place ? 0.6 * beats : 0;
        note.onset += wait;
        note.offset += wait;
    }
    const Piece written = writtenByPollex(recordedMidi(played));
    CAPTURE(place, beats);
    // A wait of most of a bar may be made up to a whole one, which is one wrong step in 51.
    CHECK(markWriting(played, written).steps >= (beats == 1 ? 1 : 50.0 / 51));
    CHECK(markWriting(played, written).bars == 1);
}

TEST_CASE("playing that slows down at the end of each phrase keeps its bars")
{
    Random random(GENERATE(1U, 2U, 3U));
    std::vector<PlayedNote> played = playSteadily(minuetWithPickup(), 108, 0.01, random);
    for (PlayedNote& note : played) {
        const double lastBar = std::max(std::fmod(note.quarters, 12) - 9, 0.0) / 3;
        const double delay = 0.5 * (std::floor(note.quarters / 12) + lastBar * lastBar);
        note.onset += delay;
        note.offset += delay;
    }
    CHECK(markWriting(played, writtenByPollex(recordedMidi(played))).bars == 1);
}

TEST_CASE("a bare tune keeps its dotted figures, at any tempo")
{
    const Piece tune = tuneOf("G4:0.75 G4:0.25 A4 G4 C5 B4:2 G4:0.75 G4:0.25 A4 G4 D5 C5:2 "
                              "G4:0.75 G4:0.25 G5 E5 C5 B4 A4 F5:0.75 F5:0.25 E5 C5 D5 C5:2",
                              1, 3, 1);
    const unsigned tempo = GENERATE(76U, 88U, 100U, 112U, 124U);
    Random random(tempo);
    CAPTURE(tempo);
    CHECK_THAT(staffOf(readMidi(recordedMidi(playSteadily(tune, tempo, 0.012, random)))),
               Catch::StartsWith("G4/8. G4/16 | A4 G4 C5 | B4/2 G4/8. G4/16 |") && !containing("("));
}

TEST_CASE("a tune gets no sign for a note that it never plays")
{
    const Piece tune = tuneOf("G4:1.5 A4:0.5 G4 E4:3 G4:1.5 A4:0.5 G4 E4:3 D5:2 D5 B4:3 C5:2 C5 G4:3", 1, 3);
    Random random(1);
    CHECK(readMidi(recordedMidi(playSteadily(tune, 90, 0.01, random))).piece.keys.at(0).sharps == 0);
}

TEST_CASE("a ragged chord is shared between the hands as a clean one is")
{
    const Piece clean = tuneOf("C3+G3+C4+E4+G4+C5 F3+A3+C4+F4+A4+C5 G3+B3+D4+G4+B4+D5 C3+G3+C4+E4+G4+C5", 2);
    Piece ragged = clean;
    for (std::size_t n = 0; n < ragged.notes.size(); ++n) {
        ragged.notes[n].earlyMilliseconds = static_cast<std::int16_t>(-20 * int(n % 6));
        ragged.notes[n].onset += 0.02 * double(n % 6);
    }
    const auto leftHandOf = [](Piece piece) {
        HandSeparator::bundled().separate(piece.notes, {});
        return indicesOf(piece.notes, Hand::Left);
    };
    CHECK(leftHandOf(ragged) == leftHandOf(clean));
}

TEST_CASE("a ragged chord is fingered as a clean one is")
{
    Piece clean = tuneOf("C3+E3+G3:4 C3+E3+G3:4 B2+D3+G3:4 C3+E3+G3:4 B2+F3+G3:4 C3+E3+G3:4");
    for (Note& note : clean.notes)
        note.hand = Hand::Left;
    Piece ragged = clean;
    for (std::size_t n = 2; n < ragged.notes.size(); n += 3) {
        ragged.notes[n].earlyMilliseconds = -50;
        ragged.notes[n].onset += 0.05;
    }
    CHECK(Strokes(handPart(ragged.notes, Hand::Left).notes, Hand::Left).chords.size() == 6);
    CHECK(fingersOf(suggest({ragged})) == fingersOf(suggest({clean})));
}

TEST_CASE("a note that is held among sextuplets has a plain value")
{
    Piece piece{.bars = {{0, "1", 2}}, .tempi = {{0, 60}}};
    for (int n = 0; n < 12; ++n)
        piece.notes.push_back(
            {n / 6.0, (n + (n % 6 == 0 ? 3 : 1)) / 6.0, Pitch::fromKey(n % 6 == 0 ? 60 : 67 + 5 * (n % 2))});
    CHECK_THAT(staffOf({piece}), Catch::EndsWith("G4/16t C5/16t C4/8 C4/8"));
    const std::string xml = writePlainScore({piece, Fingering(piece.notes.size())});
    CHECK_THAT(xml, containing("<actual-notes>6<") && !containing("<actual-notes>3<"));
}

TEST_CASE("playing with no beat gets no bars, unless the user asks for them")
{
    Random random(GENERATE(1U, 2U, 3U));
    std::vector<PlayedNote> played;
    for (double time = 1; played.size() < 80; time += random.logUniform(0.12, 1.2))
        played.push_back({time, time + 0.1, random.between(60, 80)});
    Score score = readMidi(recordedMidi(played));
    CHECK(score.piece.bars.empty());
    CHECK_FALSE(keepsToABeat(score.piece));
    CHECK_THAT(score.assumptions.back(), containing("no steady beat"));
    setRhythm(score.piece, {.metre = TimeSignature{3, 4}});
    CHECK(score.piece.bars.at(1).beats == 3);
}

TEST_CASE("a flexible beat gets a score only where the music itself shows the bars")
{
    const auto inRubato = [](Piece piece) {
        const auto secondsAt = [](double quarters) { return 1 + 0.6 * quarters + 0.15 * std::sin(quarters / 2); };
        for (Note& note : piece.notes) {
            note.offset = secondsAt(note.onset + 0.9 * note.duration());
            note.onset = secondsAt(note.onset);
        }
        return Piece{.notes = piece.notes};
    };
    Piece waltz = inRubato(tuneOf("C3 E4+G4 E4+G4 G2 D4+F4 D4+F4 A2 C4+E4 C4+E4 F2 C4+F4 C4+F4", 25));
    REQUIRE(transcribe(waltz) == FoundBeat::Flexible);
    CHECK(waltz.bars.size() == 100);

    Random random(GENERATE(1U, 2U, 3U));
    Piece wandering = inRubato(tuneOf("C4", 300));
    for (Note& note : wandering.notes)
        note.pitch = Pitch::fromKey(random.between(55, 80));
    Piece heard = wandering;
    CHECK(findBeat(heard) == FoundBeat::Flexible);
    CHECK(transcribe(wandering) == FoundBeat::Free);
}

TEST_CASE("bars are clear where each few show their first beat, and not where they are only counted")
{
    const auto barsOf = [](const Piece& piece) { return findBars(piece, momentsOf(piece), {Steps::Heard}); };
    CHECK(barsOf(minuetWithPickup()).clarity > 0.9);
    const FoundBars drumming = barsOf(tuneOf("C4:0.5", 400));
    CHECK(drumming.clarity < drumming.confidence);
    CHECK(drumming.clarity < 0.75);
}

TEST_CASE("a pupil's slow trill moves no later note, and a shake in time keeps its values")
{
    const auto [count, expected] = GENERATE(std::pair(10, "| E5/2tr D5 |"), std::pair(11, "| E5/2tr D5 |"),
                                            std::pair(8, "| E5/16 F5/16 E5/16 F5/16 E5/16 F5/16 E5/16 F5/16 D5 |"));
    Piece piece = minuetWithPickup();
    const auto half =
        std::ranges::find_if(piece.notes, [](const Note& n) { return n.key() == 76 && n.duration() == 2; });
    const double start = half->onset;
    piece.notes.erase(half);
    for (int n = 0; n < count; ++n)
        piece.notes.push_back({start + 2.0 * n / count, start + 2.0 * (n + 1) / count, Pitch::fromKey(76 + n % 2)});
    Random random(GENERATE(1U, 2U));
    const std::string staff = staffOf(readMidi(recordedMidi(playSteadily(piece, 92, 0.01, random))));
    CAPTURE(count);
    CHECK_THAT(staff, containing(std::string("C5 F5 ") + expected + " E5 G5/8 F5/8 E5 |"));
}

TEST_CASE("a take to the metronome keeps its bars, and scatter writes no thirty-seconds")
{
    Random random(GENERATE(1U, 2U, 3U));
    Piece take = tuneOf("C4 D4:0.5 E4:0.5 F4 G4 A4:1.5 G4:0.5 E4:2", 6);
    for (Note& note : take.notes) {
        const double lag = 0.03 * (random.uniform(-1, 1) + random.uniform(-1, 1) + random.uniform(-1, 1));
        note.offset = 3 + 0.6 * (note.onset + 0.9 * note.duration()) + lag;
        note.onset = 3 + 0.6 * note.onset + lag;
    }
    fitToBeat(take, {100, 4}, 3);
    CHECK(transcribe(take) == FoundBeat::Stated);
    std::string expected;
    for (int round = 0; round < 6; ++round)
        expected += std::string(round > 0 ? " | " : "") + "C4 D4/8 E4/8 F4 G4 | A4/4. G4/8 E4/2";
    CHECK(staffOf({take}) == expected);
}

TEST_CASE("the user's choices change how a piece is written, and never its times")
{
    Score score = playedMinuet();
    const std::vector<double> times = playedTimesOf(score.piece);
    const double tempo = *rhythmOf(score.piece).tempo;
    const auto begins = [&](const std::string& start) { CHECK_THAT(staffOf(score), Catch::StartsWith(start)); };

    SECTION("half the tempo")
    {
        setRhythm(score.piece, {.tempo = tempo / 2});
        begins("G4/8 | C5/8 E5/16 D5/16 C5/8 |");
        CHECK(rhythmOf(score.piece).metre == TimeSignature{3, 8});
    }
    SECTION("twice the tempo")
    {
        setRhythm(score.piece, {.tempo = tempo * 2});
        CHECK_THAT(staffOf(score), containing("| C5/2 E5 "));
        CHECK(rhythmOf(score.piece).metre->beatType == 4);
    }
    SECTION("another metre, with no pickup")
    {
        setRhythm(score.piece, {.tempo = tempo, .metre = TimeSignature{4, 4}, .pickup = 0});
        begins("G4 C5 E5/8 D5/8 C5 | D5/4. B4/8 G4 A4/8 B4/8 |");
        CHECK(score.piece.bars[0].number == "1");
    }
    SECTION("a longer pickup")
    {
        setRhythm(score.piece, {.pickup = 2});
        begins("G4 C5 | E5/8 D5/8 C5 D5~ |");
        CHECK(rhythmOf(score.piece).pickup == 2);
    }
    SECTION("no eighths")
    {
        setRhythm(score.piece, {.shortestNote = 4});
        CHECK_THAT(staffOf(score), !containing("/8"));
        CHECK(readScore(writePlainScore(score)).piece.notes.size() == score.piece.notes.size());
    }
    SECTION("a bar from a note on")
    {
        const auto note = std::ranges::find(score.piece.notes, 77, &Note::key) - score.piece.notes.begin();
        startBarAt(score.piece, std::size_t(note));
        begins("G4 | C5 E5/8 D5/8 C5 | D5/4. B4/8 G4 | A4/8 B4/8 C5 | F5 E5/2 |");
        CHECK(score.piece.bars[3].beats == 2);
    }
    CHECK(playedTimesOf(score.piece) == times);
    CHECK(readProject(writeProject(score)).piece == score.piece);
    CHECK_THAT(playedTimesOf(readMidi(writeMidi(score)).piece), Catch::Approx(times).margin(2e-4));
}

TEST_CASE("choices that no score can have are refused, with the cause")
{
    Piece piece = playedMinuet().piece;
    const Piece before = piece;
    CHECK_THROWS_WITH(setRhythm(piece, {.tempo = 3}), containing("tempo must be from 20"));
    CHECK_THROWS_WITH(setRhythm(piece, {.metre = TimeSignature{3, 5}}), containing("a metre has"));
    CHECK_THROWS_WITH(setRhythm(piece, {.pickup = 3}), containing("shorter than a bar"));
    CHECK(piece == before);
}

TEST_CASE("a pickup is found whether the file has it as a short bar or not at all")
{
    Piece piece = minuetWithPickup();
    const bool unmarked = GENERATE(false, true);
    if (unmarked)
        piece.bars = tuneOf("C4:48", 1, 3).bars;
    else
        piece.bars[0].beats = 1;
    const Score score = typesetMidi(piece);
    CHECK(score.piece.bars[0] == Bar{0, "0", 3, 4});
    CHECK(score.piece.bars[1].start == Approx(1));
    CHECK(score.warnings.size() == (unmarked ? 1 : 0));
}

TEST_CASE("notes are written as a copyist would")
{
    CHECK(staffOf(typesetMidi(tuneOf("C4 D4 E4 F4 G4:3 r G4:2 r E4 C4:4"))) ==
          "C4 D4 E4 F4 | G4/2. r | G4/2 r E4 | C4/1");
    CHECK(staffOf(typesetMidi(tuneOf("C4 E4 G4 E4"), 0.25)) == "C4' E4' G4' E4'");
    CHECK(staffOf(typesetMidi(tuneOf("C4 E4 G4:2"), 1.08)) == "C4 E4 G4/2");

    Piece ragged = tuneOf("C4+E4+G4:2 C4+F4+A4:2", 3);
    for (std::size_t n = 0; n < ragged.notes.size(); ++n)
        ragged.notes[n].onset += 0.03 * double(n * 2 % 3);
    CHECK_THAT(staffOf(typesetMidi(ragged)), Catch::EndsWith("| C4+E4+G4/2 C4+F4+A4/2"));

    const Score swung = typesetMidi(tuneOf("C4:0.6 E4:0.4 G4:0.6 A4:0.4 Bb4:0.6 A4:0.4 G4:0.6 E4:0.4", 4));
    CHECK_THAT(staffOf(swung), Catch::EndsWith("| C4/8 E4/8 G4/8 A4/8 Bb4/8 A4/8 G4/8 E4/8"));
    CHECK_THAT(writePlainScore(swung), containing("Swing"));

    std::string trill = "E5 G5 ";
    for (int pair = 0; pair < 14; ++pair)
        trill += "D5:0.0714285714 E5:0.0714285715 ";
    CHECK(staffOf(typesetMidi(tuneOf(trill + "C5 E5 G5 E5"))) == "E5 G5 D5/2tr | C5 E5 G5 E5");

    Piece keyed = tuneOf("A4 E5:0.5 Eb5:0.5 E5 C5 B4 Bb4 A4:2");
    keyed.keys = {{0, 0, true}};
    CHECK(staffOf(typesetMidi(keyed)) == "A4 E5/8 D#5/8 E5 C5 | B4 Bb4 A4/2");

    Piece pedalled = tuneOf("C4:0.5 r:0.5 E4:0.5 G4:0.5 r:0.5 E4:0.5 C4");
    pedalled.pedal = {{0, 4}};
    CHECK(staffOf({pedalled}) == "C4 E4/8 G4/8 r/8 E4/8 C4");

    Piece doubled = tuneOf("C4+C4:2 E4:2");
    CHECK(staffOf({doubled}) == "C4/2 E4/2");
}

TEST_CASE("very high notes stand under an octave line, and keep their pitch")
{
    const Score score = typesetMidi(tuneOf("C5 E5 G5 C6 G6 A6 B6 C7 A6 G6 B6 A6 C5:4"));
    const std::string xml = writePlainScore(score);
    CHECK_THAT(xml, containing(R"(<octave-shift type="down" size="8")") && containing(R"(<octave-shift type="stop")"));
    CHECK(outline(readScore(xml)) == outline(score));
    CHECK_THAT(writePlainScore(typesetMidi(minuetWithPickup())), !containing("octave-shift"));
}

TEST_CASE("tracks that make no sense as hands are mended, unless they are named for hands")
{
    Piece piece = tuneOf("C3+G3+E5 D3+A3+F5 E3+B3+G5 C3+G3+E5", 2);
    for (Note& note : piece.notes)
        note.hand = note.key() < 55 ? Hand::Left : Hand::Right;
    std::string bytes = writeMidi({{piece, Fingering(piece.notes.size())}});
    CHECK(indicesOf(readMidi(bytes).piece.notes, Hand::Left).size() == 8);
    for (const std::string name : {"right hand", "left hand"})
        bytes.replace(bytes.find(name), name.size(), name.size(), 'x');
    const Score mended = readMidi(bytes);
    CHECK(indicesOf(mended.piece.notes, Hand::Left).size() == 16);
    CHECK_THAT(mended.assumptions.back(), containing("the other hand takes 8 notes"));
}

TEST_CASE("a steady pupil's playing of unseen pieces is written down rightly", "[accuracy-data]")
{
    const std::vector<PupilPiece> pieces = pupilPieces();
    std::vector<WritingMarks> marks(pieces.size());
    forEachInParallel(pieces.size(), [&](std::size_t n) {
        marks[n] = markWriting(pieces[n].played, writtenByPollex(recordedMidi(pieces[n].played)));
    });
    WritingMarks mean;
    for (const auto [steps, bars] : marks)
        mean = {mean.steps + steps / double(marks.size()), mean.bars + bars / double(marks.size())};
    CHECK(pieces.size() >= 30);
    CHECK(mean.steps >= 0.97);
    CHECK(mean.bars >= 0.80);
}

TEST_CASE("steady concert performances get a score, and none gets a bad one", "[accuracy-data]")
{
    const std::vector<BarLineMarks> marks = markConcerts();
    REQUIRE(marks.size() >= 7);
    double mean = 0;
    for (const BarLineMarks& mark : marks) {
        CHECK(mark.inAnyLength() >= 0.85);
        mean += mark.f1() / double(marks.size());
    }
    CHECK(mean >= 0.8);
}

TEST_CASE("a chord that is rolled up to the beat leaves the tune on it, and a dotted figure is no grace note")
{
    Random random(1);
    Piece piece = tuneOf("C3+E3+G3+E4 D4 C4:0.75 D4:0.25 E4", 6);
    std::vector<PlayedNote> played = playSteadily(piece, 100, 0.008, random);
    for (PlayedNote& note : played)
        note.onset -= note.key == 48 ? 0.16 : note.key == 52 ? 0.08 : 0;
    CHECK(markWriting(played, writtenByPollex(recordedMidi(played))).steps == 1);
}
