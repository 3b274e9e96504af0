#include "core/music/keyboard.h"
#include "core/teaching/exercises/exercise.h"
#include "tests/support/catch.h"
#include "tests/support/pieces.h"

using namespace pollex;
using namespace pollex::test;

namespace {

using ExerciseKind = Exercise::Kind;

Score sheetOf(ExerciseKind kind, const std::string& key, int octaves = 1, bool contrary = false)
{
    return writeExercises(std::array{Exercise{kind, ExerciseKey::parse(key), octaves, {true, true}, contrary}});
}

std::string digitsOfHand(const Score& score, Hand hand)
{
    std::string digits;
    for (const std::size_t n : indicesOf(score.piece.notes, hand))
        digits += score.fingering[n].label();
    return digits;
}

std::string namesOfRight(const Score& score)
{
    std::string names;
    for (const std::size_t n : indicesOf(score.piece.notes, Hand::Right))
        names += score.piece.notes[n].pitch.name() + ' ';
    return names;
}

} // namespace

TEST_CASE("exercises have the fingers of the books")
{
    using enum Exercise::Kind;
    const auto [kind, key, right, left] = GENERATE(table<ExerciseKind, std::string, std::string, std::string>({
        {Scale, "C major", "123123454321321", "543213212312345"},
        {Scale, "F major", "123412343214321", "543213212312345"},
        {Scale, "B major", "123123454321321", "432143212341234"},
        {Scale, "Eb major", "312341232143213", "321432131234123"},
        {Scale, "F# melodic minor", "231234132132143", "432132141231234"},
        {Scale, "G# melodic minor", "341231232132143", "321432134123123"},
        {Arpeggio, "D major", "1235321", "5321235"},
        {Arpeggio, "Ab major", "4124214", "2142412"},
        {Arpeggio, "Bb minor", "2312132", "3213123"},
        {Chromatic, "D major", "1312313131231321313132131", "1321313132131312313131231"},
        {BrokenChord, "C major", "135125135135531531521531", "531531521531135125135135"},
        {Cadence, "G major", "135135135125135", "531521531531531"},
        {FiveFinger, "D minor", "123454321", "543212345"},
    }));
    CAPTURE(key, kind);
    const Score score = sheetOf(kind, key);
    CHECK(digitsOfHand(score, Hand::Right) == right);
    CHECK(digitsOfHand(score, Hand::Left) == left);
}

TEST_CASE("exercises are spelled in their key")
{
    CHECK(namesOfRight(sheetOf(ExerciseKind::Scale, "G# minor")) ==
          "G#4 A#4 B4 C#5 D#5 E5 F##5 G#5 F##5 E5 D#5 C#5 B4 A#4 G#4 ");
    CHECK(namesOfRight(sheetOf(ExerciseKind::Scale, "c melodic minor")) ==
          "C4 D4 Eb4 F4 G4 A4 B4 C5 Bb4 Ab4 G4 F4 Eb4 D4 C4 ");
    CHECK_THAT(namesOfRight(sheetOf(ExerciseKind::Chromatic, "C")),
               Catch::StartsWith("C4 C#4 D4 D#4") && Catch::EndsWith("Eb4 D4 Db4 C4 "));
    CHECK(sheetOf(ExerciseKind::Arpeggio, "Gb major").piece.keys.at(0).sharps == -6);
    CHECK_THROWS_WITH(ExerciseKey::parse("G# major"), containing("more than seven"));
    CHECK_THROWS_WITH(ExerciseKey::parse("H dur"), containing("is not a key"));
    CHECK_THROWS_WITH(sheetOf(ExerciseKind::Scale, "C", 4, true), containing("1 to 3 octaves"));
}

TEST_CASE("in every scale, the thumb stays off the black keys and each finger is the next or crosses it")
{
    const std::string tonic = GENERATE("C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B");
    const std::string mode = GENERATE("major", "minor", "melodic minor", "natural minor");
    const bool contrary = GENERATE(false, true);
    CAPTURE(tonic, mode, contrary);
    const Score score = sheetOf(ExerciseKind::Scale, tonic + ' ' + mode, 2, contrary);
    for (const Hand hand : bothHands) {
        const std::vector<std::size_t> notes = indicesOf(score.piece.notes, hand);
        REQUIRE(notes.size() == 29);
        bool isSound = true;
        for (std::size_t n = 1; n < notes.size(); ++n) {
            const int key = score.piece.notes[notes[n]].key();
            const int finger = numberOf(score.fingering[notes[n]].finger());
            const int before = numberOf(score.fingering[notes[n - 1]].finger());
            const bool outward = (key > score.piece.notes[notes[n - 1]].key()) == (hand == Hand::Right);
            const auto [inner, outer] = outward ? std::pair(before, finger) : std::pair(finger, before);
            isSound = isSound && !(finger == 1 && isBlack(key)) &&
                      (outer == inner + 1 || (outer == 1 && inner < 5) || (inner == 1 && outer == 3));
        }
        CHECK(isSound);
    }
}

TEST_CASE("a sheet has each exercise in its own key, under its name, and all fingers as pins")
{
    const Score score =
        writeExercises(std::array{Exercise{ExerciseKind::Scale, ExerciseKey::parse("Eb major")},
                                  Exercise{ExerciseKind::Arpeggio, ExerciseKey::parse("E minor"), 2, {false, true}}});
    CHECK(score.piece.keys.back().sharps == 1);
    CHECK(score.comments.at(1).text == "E minor arpeggio");
    CHECK(countMarked(score.pins()) == 2 * 15 + 13);
}
