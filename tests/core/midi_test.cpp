#include "core/formats/formats.h"
#include "core/formats/midi/midi.h"
#include "core/library.h"
#include "core/support/files.h"
#include "tests/support/catch.h"
#include "tests/support/pieces.h"
#include "tests/support/scores.h"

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

std::vector<int> tune(int channel, const std::vector<int>& keys)
{
    std::vector<int> track;
    for (const int key : keys)
        std::ranges::copy(oneNote(channel, key), std::back_inserter(track));
    return track;
}

std::vector<int> named(const std::string& name, std::vector<int> track)
{
    track.insert(track.begin(), name.begin(), name.end());
    track.insert(track.begin(), {0, 0xFF, 3, int(name.size())});
    return track;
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
    CHECK(readScore(midiFile(0, {violin})).piece.notes.size() == 1);
    CHECK_THROWS_AS(readScore(midiFile(1, {violin, violin})), NoPianoError);
    CHECK_THROWS_AS(readScore(midiFile(0, {oneNote(9, 36)})), NoPianoError);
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
    CHECK(spelling(0) == "B3 C4 C#4 D4 D#4 E4 F4 F#4 G4 G#4 A4 Bb4 ");
    CHECK(spelling(-5) == "B3 C4 Db4 D4 Eb4 E4 F4 Gb4 G4 Ab4 A4 Bb4 ");
    CHECK(spelling(-7) == "Cb4 C4 Db4 D4 Eb4 Fb4 F4 Gb4 G4 Ab4 A4 Bb4 ");
    CHECK(spelling(7) == "B3 B#3 C#4 D4 D#4 E4 E#4 F#4 G4 G#4 A4 A#4 ");
}

TEST_CASE("a repeated key lasts until its next strike, however its releases are ordered")
{
    const int overlap = GENERATE(0, 6);
    std::vector<int> track{0, 0x90, 67, 80, 48, 67, 80};
    for (int strike = 0; strike < 3; ++strike)
        track.insert(track.end(), {overlap, 67, 0, 48 - overlap, 67, 80});
    track.insert(track.end(), {overlap, 67, 0, 48 - overlap, 67, 0});
    const Score score = readScore(midiFile(0, {track}));
    REQUIRE(score.piece.notes.size() == 5);
    for (const Note& note : score.piece.notes)
        CHECK(note.duration() == Approx(0.25));
    CHECK(score.warnings.size() == (overlap > 0 ? 1 : 0));
}

TEST_CASE("a hand in a track's name outranks all else, and sections are split one by one")
{
    CHECK(outline(readScore(midiFile(
              1, {named("Right hand lower", oneNote(0, 50)), named("Left hand upper", oneNote(1, 70)),
                  named("left", {0, 0xC2, 48, 0, 0x92, 72, 80, 96, 72, 0})}))) == "right 50:0\nleft 70:0+72:0\n");
    CHECK(outline(readScore(midiFile(1, {named("LH", oneNote(0, 80)), oneNote(1, 60)}))) == "right 60:0\nleft 80:0\n");
    CHECK(outline(readScore(midiFile(0, {named("Left hand", oneNote(0, 80))}))) == "right\nleft 80:0\n");
    const auto later = [](int channel, int key) { return std::vector{120, 0x90 + channel, key, 80, 96, key, 0}; };
    CHECK(outline(readScore(midiFile(1, {oneNote(0, 76), oneNote(1, 64), later(2, 40), later(3, 52)}))) ==
          "right 76:0 52:0\nleft 64:0 40:0\n");
}

TEST_CASE("a first track's name is the title unless it only names an instrument, in any encoding")
{
    for (const std::string title : {"Trumpet Tune", "Drumroll Waltz", "All Right Now"}) {
        const Score score = readScore(midiFile(1, {named(title, oneNote(0, 50)), oneNote(1, 70)}));
        CHECK(score.piece.title == title);
        CHECK(outline(score) == "right 70:0\nleft 50:0\n");
    }
    CHECK(readScore(midiFile(1, {named("Violin II", oneNote(0, 50)), oneNote(1, 70)})).piece.notes.size() == 1);
    CHECK(readScore(midiFile(0, {named("\x8C\x8E\x8C\xF5", oneNote(0, 60))})).piece.title == "月光");
    CHECK(readScore(midiFile(0, {named("F\xFCr Elise", oneNote(0, 60))})).piece.title == "Für Elise");
    const TemporaryFolder folder;
    writeFileAtomically(folder.path() / "waltz.mid", midiFile(0, {named("\xC2\xE0\xEB\xFC\xF1", oneNote(0, 60))}));
    CHECK(loadScore(folder.path() / "waltz.mid").piece.title == "waltz");
}

TEST_CASE("a layered recording has each note once, and a lone tune is the right hand's")
{
    Score score = readScore(midiFile(1, {tune(0, {57, 60, 62, 64, 62, 60}), tune(1, {57, 60, 62, 64, 62, 60})}));
    CHECK_THAT(remarksOf(score), containing("doubles"));
    loadSeparator().separate(score.piece.notes);
    CHECK(pitchesOf(score.piece, Hand::Right) == "A3 C4 D4 E4 D4 C4");
}

TEST_CASE("without a fitting key signature, notes are spelled by their context and the key is estimated")
{
    const auto [keys, names, sharps] = GENERATE(table<std::vector<int>, std::string, int>({
        {{66, 70, 73, 78}, "Gb4 Bb4 Db5 Gb5", -6},
        {{64, 66, 67, 69, 71, 72, 75, 76, 71, 64}, "E4 F#4 G4 A4 B4 C5 D#5 E5 B4 E4", 1},
        {{65, 67, 68, 70, 72, 73, 76, 77, 72, 65}, "F4 G4 Ab4 Bb4 C5 Db5 E5 F5 C5 F4", -4},
    }));
    const Score score = readScore(midiFile(0, {tune(0, keys)}));
    CHECK(pitchesOf(score.piece, Hand::Right) == names);
    CHECK(score.piece.keys.at(0).sharps == sharps);
    CHECK_THAT(remarksOf(score), containing("estimated"));

    std::vector<int> inC = tune(0, {71, 73, 75, 76, 78, 80, 82, 83, 78, 75, 71});
    inC.insert(inC.begin(), {0, 0xFF, 0x59, 2, 0, 0});
    CHECK(readScore(midiFile(0, {inC})).piece.keys.at(0).sharps == 5);
}

TEST_CASE("free playing has seconds, and playing that keeps to the beat has bars")
{
    const double looseness = GENERATE(0.0, 0.02, 0.2);
    Random random(1);
    Score score;
    score.piece = {.bars = {{0, "1", 4, 4}}, .tempi = {{0, 120}}};
    for (int n = 1; n < 100; ++n) {
        const double onset = 0.5 * n + random.uniform(-looseness, looseness);
        score.piece.notes.push_back({onset, onset + 0.1});
    }
    score.fingering.resize(score.piece.notes.size());
    CHECK(readScore(writeMidi(score)).piece.bars.empty() == (looseness > 0.1));
}

TEST_CASE("a plain score has its key, accidentals, beams and every tempo")
{
    Score score = rightHand("D4 F#4 F4 F4 C#5 C5 F#4 G#4 G#4 A4");
    score.piece.tempi = {{0, 120}, {1, 60}};
    score.piece.keys = {{0, 2, false}};
    score.piece.bars = {{0, "1", 4, 4}};
    const std::string xml = formatToWrite("a.musicxml").write(score);
    std::string signs;
    for (std::size_t at = 0; (at = xml.find("<accidental>", at + 1)) != std::string::npos;)
        signs += xml.substr(at + 12, xml.find('<', at + 1) - at - 12) + ' ';
    CHECK(signs == "natural natural sharp sharp ");
    CHECK_THAT(xml, containing("<fifths>2<") && containing(R"(<beam number="1">begin<)") &&
                        containing(R"(<beam number="2">end<)"));
    const Piece back = readScore(xml).piece;
    CHECK(back.tempi == score.piece.tempi);
    CHECK(back.notes.back().onset == Approx(2.25));
}
