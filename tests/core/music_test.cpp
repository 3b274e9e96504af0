#include "core/live/follower.h"
#include "core/live/take.h"
#include "core/music/alignment.h"
#include "core/music/keyboard.h"
#include "core/music/strokes.h"
#include "core/music/tempo_map.h"
#include "core/support/base64.h"
#include "tests/support/catch.h"
#include "tests/support/pieces.h"

using namespace pollex;
using namespace pollex::test;

TEST_CASE("pitches are read in every spelling")
{
    for (const char* name : {"C#4", "Db4", "B##3", "C+4", "D-4", "c#4", "61"})
        CHECK(Pitch::parse(name).value().key() == 61);
    CHECK(Pitch::parse("Cb4")->staffStep() == 35);
    for (const char* name : {"", "H4", "C", "128", "C#x", "G99"})
        CHECK_FALSE(Pitch::parse(name));
}

TEST_CASE("PIG fingers are read with their substitutions")
{
    CHECK(Touch::parse("2_4_5")->label() == "2-4-5");
    CHECK(Touch::parse("-3_-1")->hand() == Hand::Left);
    CHECK(Touch::parse("-2_1")->last() == Digit{Hand::Right, Finger::Thumb});
    CHECK(Touch::parse("4_")->toPig() == "4");
    CHECK_FALSE(Touch::parse("_").value());
    CHECK_FALSE(Touch::parse("6"));
}

TEST_CASE("mirroring a key keeps its colour")
{
    for (int key = 0; key <= highestKey; ++key)
        REQUIRE(isBlack(asRightHand(key, Hand::Left)) == isBlack(key));
}

TEST_CASE("strokes run from the thumb outward and merge unisons")
{
    const Strokes strokes(oneHand(Hand::Left, "C3+G3+C3 E3").piece.notes, Hand::Left);
    REQUIRE(strokes.size() == 3);
    CHECK(strokes.notesOf(0)[0] == 1);
    CHECK(strokes.notesOf(1).size() == 2);
}

TEST_CASE("a reference may differ in row order and in hands")
{
    const Score piece = rightHand("C4+E4 G4");
    CHECK(alignFingering(piece.piece, bothHandsOf("E4:3 G4:5", "C4:1")) == fingeringOf("-1 3 5"));
    CHECK_THROWS_AS(alignFingering(piece.piece, rightHand("D5 F5 A5")), Error);
}

TEST_CASE("the tempo map goes both ways")
{
    TempoMap map;
    map.change(4, 60);
    CHECK(map.seconds(6) == Approx(4));
    CHECK(TempoMap(map.tempi()).quarters(4) == Approx(6));
}

TEST_CASE("Base64 keeps every byte")
{
    CHECK(toBase64("Pollex!") == "UG9sbGV4IQ==");
    CHECK(fromBase64(toBase64({"\0\xFF\x80", 3})) == std::string("\0\xFF\x80", 3));
    CHECK_FALSE(fromBase64("a b"));
}

TEST_CASE("the follower waits for the whole chord of the chosen hands")
{
    const Score score = bothHandsOf("C4+E4 G4", "C3 D3");
    Follower follower(score.piece.notes, {true, false});
    CHECK_FALSE(follower.press(64));
    CHECK_FALSE(follower.press(67));
    CHECK(follower.press(60));
    CHECK(follower.awaited() == std::vector<std::size_t>{3});
    CHECK(follower.press(67));
    CHECK(follower.awaited().empty());
}

TEST_CASE("a take follows real playing")
{
    Take take;
    for (const MidiMessage message : {MidiMessage{9, 0xB0, 64, 127},
                                      {9.5, 0x80, 50, 0},
                                      {10, 0x93, 60, 70},
                                      {10.5, 0x93, 60, 0},
                                      {11, 0x90, 62, 70},
                                      {11.5, 0x90, 62, 90},
                                      {12, 0xB5, 64, 0}})
        take.receive(message);
    take.releaseAll(13);
    const std::vector<Note>& notes = take.piece().notes;
    REQUIRE(notes.size() == 3);
    CHECK(notes[0].onset == 0);
    CHECK(notes[0].offset == 0.5); // The pedal holds the sound, not the finger.
    CHECK(notes[1].offset == 1.5);
    CHECK(notes[2].offset == 3);
    CHECK(take.piece().pedal == std::vector<TimeSpan>{{0, 2}});
}
