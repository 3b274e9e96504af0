#include "core/formats/formats.h"
#include "core/formats/musescore.h"
#include "core/formats/musicxml/musicxml.h"
#include "core/support/files.h"
#include "core/support/process.h"
#include "core/support/zip.h"
#include "tests/support/catch.h"
#include "tests/support/data.h"
#include "tests/support/pieces.h"
#include "tests/support/scores.h"
#include "tests/support/xml.h"

using namespace pollex;
using namespace pollex::test;

namespace {

std::string minuet()
{
    return readFile(fixturePath("minuet.musicxml"));
}

std::string noteXml(const std::string& step, int octave, const std::string& more = "")
{
    return "<note><pitch><step>" + step + "</step><octave>" + std::to_string(octave) +
           "</octave></pitch><duration>1</duration>" + more + "</note>";
}

std::string scoreXml(const std::string& notes, const std::string& name = "Piano")
{
    return "<score-partwise><part-list><score-part id='P'><part-name>" + name +
           "</part-name></score-part></part-list>" + "<part id='P'><measure number='1'>" + notes +
           "</measure></part></score-partwise>";
}

std::string marked(const std::string& marks)
{
    return "<notations><technical>" + marks + "</technical></notations>";
}

} // namespace

TEST_CASE("MusicXML gives notes, hands, bars, tempo, title and fingers")
{
    const Score score = readScore(minuet());
    CHECK(outline(score) == "right 67:4 70:0 62:1+69:5\nleft 48:0 55:0 60:0\n");
    CHECK(score.piece.title == "Pièce & test");
    CHECK(score.piece.bars == std::vector<Bar>{{0, "0", 4, 4}, {1, "1", 2, 4}});
    CHECK(score.piece.notes[0].offset == Approx(1.94)); // Tied, until the grace note.
    CHECK_THAT(score.warnings.at(0), containing("Violin"));
    CHECK_THAT(score.warnings.at(1), containing("cue notes") && containing("bar 1"));
}

TEST_CASE("the title and composer on the page stand in for MuseScore's placeholders")
{
    const auto read = [](const std::string& credits) {
        std::string xml = pianoXml("C4");
        xml.insert(xml.find("<part-list>"),
                   "<work><work-title>Untitled score</work-title></work><identification><creator type='composer'>"
                   "Composer / arranger</creator></identification>" +
                       credits);
        return readMusicXml(xml).piece;
    };
    const Piece piece =
        read("<credit><credit-type>title</credit-type><credit-words>Minuet \n</credit-words>"
             "<credit-words>in G</credit-words></credit>"
             "<credit><credit-type>composer</credit-type><credit-words>Petzold</credit-words></credit>");
    CHECK(piece.title == "Minuet in G");
    CHECK(piece.composer == "Petzold");
    const Piece blank = read("<credit><credit-type>title</credit-type><credit-words>Title</credit-words></credit>");
    CHECK(blank.title.empty());
    CHECK(blank.composer.empty());
}

TEST_CASE("MusicXML saved in other ways reads like the clean file")
{
    const std::string variant =
        GENERATE(encodeText(minuet(), {Encoding::Utf16Little, true}), encodeText(minuet(), {Encoding::Utf16Big, true}),
                 encodeText(minuet(), {Encoding::Windows1252}), "\xEF\xBB\xBF\r\n\r\n" + minuet(),
                 addToZip({}, {{"any.XML", minuet()}}));
    const Score score = readScore(variant);
    CHECK(score.piece == readScore(minuet()).piece);
    CHECK(score.fingering == readScore(minuet()).fingering);
    if (!isZip(variant))
        CHECK(writeMusicXml(score) == variant);
}

TEST_CASE("fingering marks are read in all their forms")
{
    const auto [marks, fingers] = GENERATE(
        table<std::string, std::string>({{"<fingering>4-1</fingering>", "4_1"},
                                         {"<fingering> 4_1 </fingering>", "4_1"},
                                         {"<fingering>③</fingering>", "3"},
                                         {"<fingering>4</fingering><fingering substitution='yes'>1</fingering>", "4_1"},
                                         {"<fingering alternate='yes'>2</fingering><fingering>(3)</fingering>", "3"},
                                         {"<fingering>m.s.</fingering><fingering>2</fingering>", "-2"},
                                         {"<fingering>simile</fingering>", "0"},
                                         {"<fingering>7</fingering>", "0"}}));
    CHECK(readScore(scoreXml(noteXml("C", 4, marked(marks)))).fingering == fingeringOf(fingers));
}

TEST_CASE("a unison in two voices is one note, and a timewise score with two parts has two hands")
{
    CHECK(readScore(scoreXml(noteXml("C", 4) + "<backup><duration>1</duration></backup>" +
                             noteXml("C", 4, marked("<fingering>2</fingering>"))))
              .fingering == fingeringOf("2"));
    CHECK(outline(readScore("<score-timewise><measure number='1'><part id='a'>" + noteXml("C", 4) +
                            "</part><part id='b'>" + noteXml("E", 4) + "</part></measure></score-timewise>")) ==
          "right 60:0\nleft 64:0\n");
}

TEST_CASE("an export changes the source in its fingering alone, also in a second round")
{
    const auto seed = GENERATE(range(0U, 40U));
    CAPTURE(seed);
    Random random(seed);
    Score score = readScore(minuet());
    for (int round = 0; round < 2; ++round) {
        for (std::size_t n = 0; n < score.fingering.size(); ++n) {
            Hand& hand = score.piece.notes[n].hand;
            if (random.chance(0.5))
                continue;
            hand = random.chance(0.2) ? opposite(hand) : hand;
            score.fingering[n] = random.chance(0.2) ? Touch() : Touch(hand, allFingers[random.below(5)]);
            if (score.fingering[n] && random.chance(0.3))
                score.fingering[n].append({bothHands[random.below(2)], Finger::Thumb});
        }
        const std::string written = writeMusicXml(score);
        CHECK(withoutFingering(written) == withoutFingering(minuet()));
        CHECK_THAT(written, containing("simile") && containing("alternate=\"yes\">3"));
        const Score back = readScore(written);
        CHECK(outline(back) == outline(score));
        CHECK(writeMusicXml(back) == written);
        score = back;
    }
}

TEST_CASE("fingers go above the right hand and below the left, and before lyrics")
{
    Score score = readScore(minuet());
    score.fingering = fingeringOf("4 -5 -2_-1 3 5 1 -1");
    CHECK_THAT(writeMusicXml(score),
               containing(R"(<fingering placement="above">3</fingering>)") &&
                   containing(R"(<fingering default-y="12">4</fingering>)") &&
                   containing(R"(<fingering placement="below">2-1</fingering>)") &&
                   containing(R"(<fingering placement="below">1</fingering></technical></notations><lyric><text>lo)"));
}

TEST_CASE("bad MusicXML is refused with the place and the cause")
{
    CHECK_THROWS_WITH(readScore(minuet().substr(0, 900)), containing("line 19") && containing("cut short"));
    CHECK_THROWS_WITH(readScore(addToZip({}, {{"a.xml", minuet()}}).substr(0, 300)),
                      containing("damaged or cut short"));
    CHECK_THROWS_WITH(readScore(addToZip({}, {{"a.txt", "text"}})), containing("no MusicXML"));
    CHECK_THROWS_WITH(readScore(scoreXml(noteXml("X", 4))), containing("bar 1") && containing("step"));
    CHECK_THROWS_WITH(readScore(scoreXml("<attributes><divisions>0</divisions></attributes>" + noteXml("C", 4))),
                      containing("divisions"));
    CHECK_THROWS_WITH(readScore(scoreXml("<forward><duration>1e11</duration></forward>" + noteXml("C", 4))),
                      containing("limit"));
    CHECK(readScore(scoreXml(noteXml("C", 4), "Flute"), {{0}}).piece.notes.size() == 1);

    std::string deep;
    for (int level = 0; level < 10'000; ++level)
        deep.insert(0, "<a>").append("</a>");
    CHECK_THROWS_WITH(readScore(scoreXml(deep)), containing("nested deeper"));
}

TEST_CASE("an archive that claims a huge size is refused before it is unpacked")
{
    std::string archive = addToZip({}, {{"a.xml", minuet()}});
    archive.replace(archive.find("PK\1\2") + 24, 4, "\0\0\0\x70", 4);
    CHECK_THROWS_WITH(readScore(archive), containing("limit"));
}

TEST_CASE("entities are neither loaded nor expanded")
{
    std::string xml = scoreXml(noteXml("C", 4));
    xml.insert(xml.find("<part-list>"), "<movement-title>&secret;</movement-title>");
    const std::string doctype =
        "<!DOCTYPE score-partwise [<!ENTITY secret SYSTEM 'file://" + fixturePath("minuet.musicxml").string() + "'>]>";
    CHECK(readScore(doctype + xml).piece.title == "&secret;");
}

TEST_CASE("MuseScore engraves an export and opens its own files", "[musescore]")
{
    const Score score = bothHandsOf("C4:1+E4:3 D4:2 G4:5", "C3:5*2 r G3:1");
    CHECK(engravePdf(score).starts_with("%PDF"));

    const TemporaryFolder folder;
    const auto own = folder.path() / "-$(a) b.mscz";
    saveScore(folder.path() / "a.musicxml", score);
    REQUIRE(runProgram(*findMuseScore(), {"-o", own.string(), (folder.path() / "a.musicxml").string()},
                       {"QT_QPA_PLATFORM=offscreen"}, std::chrono::minutes(3), {}));
    CHECK(outline(loadScore(own)) == outline(score));
    CHECK(pitchesOf(readScore(writeMuseScore(score)).piece, Hand::Right) == "C4+E4 D4 G4");
}

TEST_CASE("a plain score ends with its last note, and prints a round tempo")
{
    Score score = rightHand("C4 D4 E4 F4");
    score.piece.tempi = {{0, 240 / score.piece.end()}};
    const std::string text = writeMusicXml(score);
    CHECK(readScore(text).piece.bars.size() == 1);
    CHECK_THAT(text, containing("tempo=\"240\""));
}

TEST_CASE("MuseScore prints both fingers of a substitution", "[musescore]")
{
    const TemporaryFolder folder;
    writeFileAtomically(folder.path() / "a.pdf", engravePdf(rightHand("G4:4_5")));
    REQUIRE(runProgram(findProgram("pdftotext").value(), {(folder.path() / "a.pdf").string()}, {},
                       std::chrono::minutes(1), {}));
    CHECK_THAT(readFile(folder.path() / "a.txt"), containing("4-5"));
}
