#include "core/formats/formats.h"
#include "core/formats/midi/midi.h"
#include "tests/support/catch.h"
#include "tests/support/pieces.h"

using namespace pollex;
using namespace pollex::test;

namespace {

/// Each track is its events as bytes; a quarter is 96 ticks unless `division` says otherwise.
std::string midiFile(int type, const std::vector<std::vector<int>>& tracks, int division = 96)
{
    std::string bytes("MThd\0\0\0\6", 8);
    bytes += {0, char(type), 0, char(tracks.size()), char(division / 256), char(division % 256)};
    for (const std::vector<int>& track : tracks) {
        bytes += std::string("MTrk\0\0\0", 7) + char(track.size());
        bytes.append(track.begin(), track.end());
    }
    return bytes;
}

std::vector<int> oneNote(int channel, int key)
{
    return {0, 0x90 + channel, key, 80, 96, key, 0};
}

} // namespace

TEST_CASE("MIDI hands come from two tracks or two channels, the higher on the right")
{
    CHECK(outline(readScore(midiFile(1, {oneNote(0, 62), oneNote(0, 70)}))) == "right 70:0\nleft 62:0\n");
    CHECK(outline(readScore(midiFile(0, {{0, 0x90, 40, 80, 0, 0x91, 50, 80, 9, 0x80, 40, 0, 0, 0x81, 50, 0}}))) ==
          "right 50:0\nleft 40:0\n");
    CHECK_FALSE(readScore(midiFile(0, {oneNote(0, 60)})).namesHands);
}

TEST_CASE("MIDI time follows tempo changes, SMPTE and sequences")
{
    const Piece slowing = readScore(midiFile(1, {{48, 0xFF, 0x51, 3, 0x0F, 0x42, 0x40}, oneNote(0, 60)})).piece;
    CHECK(slowing.notes[0].offset == Approx(0.75));
    CHECK(readScore(midiFile(0, {oneNote(0, 60)}, 0xE728)).piece.notes[0].offset == Approx(0.096));
    CHECK(readScore(midiFile(2, {oneNote(0, 60), oneNote(0, 62)})).piece.notes[1].onset == Approx(0.5));
}

TEST_CASE("keys struck again or never released are mended and told of, and the pedal holds no finger")
{
    const Score score = readScore(midiFile(
        0, {{0, 0xB0, 64, 127, 0, 0x90, 60, 80, 48, 60, 80, 48, 60, 0, 48, 60, 0, 0, 64, 80, 96, 0xB0, 64, 0}}));
    REQUIRE(score.piece.notes.size() == 3);
    CHECK(score.piece.notes[0].offset == Approx(0.25));
    CHECK(score.piece.notes[1].offset == Approx(0.75));
    CHECK(score.piece.notes[2].duration() == Approx(0.5));
    CHECK(score.piece.pedal == std::vector<TimeSpan>{{0, 1.25}});
    CHECK(score.warnings.size() == 2);
}

TEST_CASE("drums and other instruments are left out unless they are chosen")
{
    const std::vector<int> violin{0, 0xC2, 40, 0, 0x92, 76, 80, 96, 76, 0};
    const std::string band = midiFile(1, {oneNote(9, 36), violin, oneNote(0, 60)});
    CHECK(outline(readScore(band)) == "right 60:0\nleft\n");
    CHECK_THAT(readScore(band).warnings.at(0), containing("drums") && containing("program 41"));
    CHECK(outline(readScore(band, {{1}})) == "right 76:0\nleft\n");
    CHECK_THROWS_WITH(readScore(band, {{7}}), containing("no track 8"));
    CHECK_THROWS_AS(readScore(midiFile(0, {violin})), NoPianoError);
}

TEST_CASE("every truncation of a MIDI file is refused with its place")
{
    const std::string whole = writeMidi(bothHandsOf("C4:1 D4:2", "C3:5"));
    for (std::size_t length = 4; length < whole.size(); ++length)
        REQUIRE_THROWS_WITH(readScore(whole.substr(0, length)), containing("byte") && containing("cut short"));
    CHECK_THROWS_WITH(readScore(midiFile(0, {oneNote(0, 60)}, 0)), containing("unit of time"));
    CHECK_THROWS_WITH(readScore(midiFile(0, {{0, 60, 80}})), containing("no status"));
    CHECK_THROWS_WITH(readScore(midiFile(0, {{0, 0x90, 60, 80, 0xFF, 0xFF, 0xFF, 0x7F, 60, 0}}, 1)),
                      containing("limit"));
}

TEST_CASE("a MIDI export keeps times, bars and the pedal")
{
    Score score = rightHand("C4 D4 E4 F4 G4 A4 B4 C5");
    score.piece.tempi = {{0, 120}, {1, 60}};
    score.piece.bars = {{0, "0", 3, 4}, {0.5, "1", 3, 4}};
    score.piece.pedal = {{0.25, 1.5}};
    const Piece back = readScore(writeMidi(score)).piece;
    CHECK(back.notes == score.piece.notes);
    CHECK(back.tempi == score.piece.tempi);
    CHECK(back.pedal == score.piece.pedal);
    CHECK(back.bars.at(1).start == 0.5);
}

TEST_CASE("MIDI notes are spelled in the file's key")
{
    const auto spelling = [](int sharps) {
        std::vector<int> track{0, 0xFF, 0x59, 2, sharps, 0};
        for (int key = 59; key <= 70; ++key)
            std::ranges::copy(oneNote(0, key), std::back_inserter(track));
        std::string names;
        for (const Note& note : readScore(midiFile(0, {track})).piece.notes)
            names += note.pitch.name() + ' ';
        return names;
    };
    CHECK(spelling(0) == "B3 C4 C#4 D4 Eb4 E4 F4 F#4 G4 G#4 A4 Bb4 ");
    CHECK(spelling(-5) == "B3 C4 Db4 D4 Eb4 E4 F4 Gb4 G4 Ab4 A4 Bb4 ");
    CHECK(spelling(-7) == "Cb4 C4 Db4 D4 Eb4 Fb4 F4 Gb4 G4 Ab4 A4 Bb4 ");
    CHECK(spelling(7) == "B3 B#3 C#4 D4 D#4 E4 E#4 F#4 G4 G#4 A4 A#4 ");
}
