#include "tests/support/catch.h"

#include "core/analysis/review.h"
#include "core/formats/formats.h"
#include "core/formats/musicxml/musicxml.h"
#include "tests/support/pieces.h"
#include "tests/support/scores.h"

using namespace pollex;
using namespace pollex::test;

namespace {

Review reviewOf(const std::string& bars)
{
    const Score score = readScore(pianoXml(bars));
    return review(score.piece, suggest(score));
}

} // namespace

TEST_CASE("a note's hand follows from staff, voice, words and reach together")
{
    const auto [what, bars, right, left] = GENERATE(table<std::string, std::string, std::string, std::string>({
        {"plain staves stand, however far a hand leaps", "C4 C7 G3 E6 & G4 C2 A4 C2", "C4 C7 G3 E6", "G4 C2 A4 C2"},
        {"a voice keeps its hand on the other staff", "E4 s2 B3 s1 D4 E4 & E2*4", "E4 B3 D4 E4", "E2"},
        {"but hands that have nothing else share it", "s2 B3 B3 s1 D4 s2 B3 | s2 A3*2 s1 C4 E4", "D4 C4 E4",
         "B3 B3 B3 A3"},
        {"also after a bass note", "E4 D4 s2 B3 G3 & E2", "E4 D4", "E2 B3 G3"},
        {"a free hand takes a chord", "r B5 C6 D6 & s1 v2 r G3+B3+E4*3 & E2 r*3", "B5 C6 D6", "E2 G3+B3+E4"},
        {"an inner voice goes to the hand that can reach it", "E4*3 & E3*.5 A3*.5 C4*.5 F3*.5 A3*.5 D4*.5 & A1+A2*3",
         "E3+E4 A3 C4 F3 A3 D4", "A1+A2"},
        {"a waltz bass is left to the pedal", "E6*3 & r A3+C4 A3+C4 & A1*3", "E6", "A1 A3+C4 A3+C4"},
        {"a chord is shared", "E4+G4 & C2+G2+C4", "C4+E4+G4", "C2+G2"},
        {"both hands on the upper staff", "G5 A5 B5 G5 & s1 v2 G4 A4 B4 G4 & r*4", "G5 A5 B5 G5", "G4 A4 B4 G4"},
        {"both hands on the lower staff", "s2 E3 G3 B3 G3 & E2*2 B1*2", "E3 G3 B3 G3", "E2 B1"},
        {"two voices over a resting hand", "E5*2 D5*2 & s1 v2 G4 A4 B4 G4 & r*4", "G4+E5 A4 B4+D5 G4", ""},
        {"words hold until they are revoked", "C5 \"m.g. A5 B5 \"m._d. D5 & C3 r*3", "C5 D5", "C3 A5 B5"},
        {"or else for their slur", "E5 r*3 & C3 \"R.H. G3!slur-start A3!slur-stop C3", "E5 G3 A3", "C3 C3"},
        {"words never spoil a playable chord", "\"m.g. E4+G4+C5+E5 & C3+G3", "E4+G4+C5+E5", "C3+G3"},
        {"nor does the other hand's trouble", "E4+G4+A4+C5+E5+G5 & B2+G3", "E4+G4+A4+C5+E5+G5", "B2+G3"},
        {"a roll through both staves takes both hands", "r D5+F5+B5!arpeggiate & r F3+B3+D4+F4!arpeggiate & B1*2",
         "D5 F5 B5", "B1 F3 B3 D4 F4"},
        {"other words say nothing", "C5 \"ms._reading D5 \"upper E5 & C3*3", "C5 D5 E5", "C3"},
    }));
    CAPTURE(what);
    const Piece piece = readScore(pianoXml(bars)).piece;
    CHECK(pitchesOf(piece, Hand::Right) == right);
    CHECK(pitchesOf(piece, Hand::Left) == left);
}

TEST_CASE("moved notes are marked and told of once, keep their printed fingers, and need no label in an export")
{
    Score score = readScore(pianoXml("E4*3 & E3*.5:1 A3*.5:2 C4*.5:3 F3*.5 A3*.5 D4*.5 & A1+A2*3"));
    CHECK(score.warnings == std::vector<std::string>{"6 notes go to the hand of the other staff, first in bar 1"});
    for (std::size_t n = 0; const Note& note : score.piece.notes) {
        CHECK(note.marks.has(NoteMark::OffStaff) == (note.key() > 45 && note.key() < 64));
        if (const Touch touch = score.fingering[n++])
            CHECK(touch.hand() == Hand::Right);
    }
    score.fingering = suggest(score);
    const std::string written = writeMusicXml(score);
    CHECK_THAT(written, !containing(".H."));
    CHECK(outline(readScore(written)) == outline(score));
}

TEST_CASE("staves that are not for the same two hands are left out, and can be chosen")
{
    const auto [name, staves, bars, own, other] =
        GENERATE(table<std::string, int, std::string, std::string, std::string>({
            {"Orgel", 3, "A4 & C4 & s3 F2", "C4", "F2"},
            {"Piano", 4, "A5 & A4 & s3 C4 & s4 F2", "A4", "F2"},
            {"Piano", 3,
             "<attributes><staff-details_number='1'><staff-type>ossia</staff-type></staff-details></attributes> B5 & "
             "A4 & s3 F2",
             "F2", ""},
        }));
    const std::string xml = pianoXml(bars, name, staves);
    const Score score = readScore(xml);
    CHECK(score.piece.notes.size() == 2);
    CHECK(pitchesOf(score.piece, Hand::Left) == own);
    CHECK_THAT(score.warnings.at(0), containing("left out are 2 \"" + name));
    Score chosen = readScore(xml, {{1}});
    CHECK(chosen.piece.notes.size() == std::size_t(staves - 2));
    chosen.fingering = suggest(chosen);
    CHECK(outline(readScore(writeMusicXml(chosen), {{1}})) == outline(chosen));
    if (staves == 4)
        CHECK(pitchesOf(chosen.piece, Hand::Left) == other);
}

TEST_CASE("one pianist may have four staves for a passage")
{
    const Score score = readScore(pianoXml("E5 & s4 C3 | E5 & s4 C3 | E5 & G4 & s3 G3 & s4 C3", "Piano", 4));
    CHECK(score.piece.notes.size() == 8);
}

TEST_CASE("a rolled chord is a quick run in either direction, and no stretch")
{
    const Score score = readScore(pianoXml("E4+C5+G5+E6!arpeggiate-down & D2+A2+F#3+D4!arpeggiate"));
    CHECK(pitchesOf(score.piece, Hand::Left) == "D2 A2 F#3 D4");
    CHECK(pitchesOf(score.piece, Hand::Right) == "E6 G5 C5 E4");
    for (const Note& note : score.piece.notes)
        CHECK(note.beat() == Approx(0).margin(0.002));
    CHECK(review(score.piece, suggest(score)).findings.empty());
    CHECK_FALSE(reviewOf("E4+C5+G5+E6 & D2+A2+F#3+D4").findings.empty());
}

TEST_CASE("the pedal frees a finger where it is marked or there is no other way, and nowhere else")
{
    const Review unmarked = reviewOf("E6*2 & r G3+B3+D4+G4 & G1*2");
    CHECK(unmarked.findings.empty());
    CHECK(unmarked.pedalled == std::vector<PedalledNote>{{1, 1, false}});
    const Review marked = reviewOf("E6*2 & ped r E3:5 up & C3*2:5");
    CHECK(marked.findings.empty());
    CHECK(marked.pedalled == std::vector<PedalledNote>{{1, 1, true}});
    const Review busy = reviewOf("E6*2 & r E3:5 & C3*2:5");
    CHECK(busy.pedalled.empty());
    CHECK(busy.findings.at(0).fault == Fault::BusyFinger);
}

TEST_CASE("the other hand is offered only where it mends a place")
{
    const auto offer = [](const char* right, const char* left) {
        const Score score = bothHandsOf(right, left);
        const Finding finding = review(score.piece, suggest(score)).findings.at(0);
        return pitchesOf({.notes = gather(score.piece.notes, notesForOtherHand(finding, score.piece.notes))},
                         Hand::Left);
    };
    CHECK(offer("G4", "C2+G2+C4+E4") == "C4+E4");
    CHECK(offer("G6", "C2+G2+C4+E4").empty());
}
