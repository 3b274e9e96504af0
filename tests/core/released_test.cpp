// What users stored with earlier releases. The READMEs in tests/fixtures/ say how those files were made.
#include "core/formats/musicxml/musicxml.h"
#include "core/formats/pig.h"
#include "core/formats/project.h"
#include "core/hands/hand_features.h"
#include "core/library.h"
#include "core/models/crf/stroke_features.h"
#include "core/models/digit_chooser.h"
#include "core/models/model_list.h"
#include "core/models/suggester.h"
#include "core/support/files.h"
#include "tests/support/catch.h"
#include "tests/support/data.h"
#include "tests/support/xml.h"

#include <fmt/format.h>

using namespace pollex;
using namespace pollex::test;

namespace {

std::string recordedResult(const std::string& release, const std::string& name)
{
    const std::string lines = '\n' + readFile(fixturePath(release + "/models/results.txt"));
    const std::size_t start = lines.find('\n' + name + ' ') + name.size() + 1;
    return lines.substr(start, lines.find('\n', start) - start);
}

/// 0.1 printed fingers on hidden notes, which was wrong.
std::string withoutHiddenFingers(std::string xml)
{
    for (std::size_t at = 0; (at = xml.find("<note print-object=", at + 1)) != std::string::npos;)
        xml.erase(at + 1, xml.find("</note>", at) - at - 1);
    return xml;
}

/// And it left digits that were written as lyrics beside the same fingers.
std::string withoutDigitLyrics(std::string xml)
{
    for (const std::string lyric :
         {"<lyric><text>2</text></lyric>", "<lyric><text>3</text></lyric>", "<lyric><text>4</text></lyric>"})
        if (const std::size_t at = xml.find(lyric); at != std::string::npos)
            xml.erase(at, lyric.size());
    return xml;
}

void addToChecksum(std::uint64_t& sum, const FeatureRows& rows)
{
    for (std::size_t row = 0; row < rows.size(); ++row)
        for (const std::uint16_t feature : rows[row])
            sum = mix(sum, feature);
}

} // namespace

TEST_CASE("a project of 0.1 has its notes, hands and fingers, and exports them onto the same elements")
{
    const std::string name = GENERATE("ties", "repeats", "four-staves", "no-divisions");
    const bool savedAgain = GENERATE(false, true);
    CAPTURE(name, savedAgain);
    const std::string stem = "0.1/projects/" + name;
    Score score = loadScore(fixturePath(stem + ".pollex"));
    if (savedAgain)
        score = readProject(writeProject(score));
    CHECK(writePig(score) == readFile(fixturePath(stem + ".txt")));
    const std::string exported = writeMusicXml(score);
    const std::string recorded = readFile(fixturePath(stem + ".musicxml"));
    CHECK(printedDigits(exported) == printedDigits(withoutHiddenFingers(recorded)));
    CHECK(withoutFingering(exported) == withoutFingering(withoutDigitLyrics(recorded)));
}

TEST_CASE("a project of 0.2 has all its versions, with their pupils, and its takes")
{
    Score score = loadScore(fixturePath("0.2/projects/lesson.pollex"));
    if (GENERATE(false, true))
        score = readProject(writeProject(score));
    CHECK(score.version == 1);
    std::string described;
    for (std::size_t place = 0; place < score.versions.size(); ++place) {
        score.chooseVersion(place);
        const std::string stem = fmt::format("0.2/projects/lesson-{}", place + 1);
        CHECK(writePig(score) == readFile(fixturePath(stem + ".txt")));
        CHECK(writeMusicXml(score) == readFile(fixturePath(stem + ".musicxml")));
        described +=
            fmt::format("{}, {}: hand {}, {} pins, {} flipped, {}\n", score.versions[place].name, score.pupil,
                        score.settings.handSize.semitones(), countMarked(score.pins()),
                        std::ranges::count_if(score.digits, &DigitChoice::flipped), score.comments.back().text);
    }
    CHECK(described == "Mine, Clara: hand 14, 2 pins, 1 flipped, Thumb under, early\n"
                       "Anna, Anna Müller: hand 9, 3 pins, 1 flipped, Slowly, für Anna\n"
                       "Ben Jr., Ben: hand 16, 4 pins, 2 flipped, Slowly, für Anna\n");
    REQUIRE(score.takes.size() == 3);
    CHECK(score.takes[2]->notes.size() == 12);
    CHECK(score.takes[2]->pedal.size() == 1);

    const Score recorded = loadScore(fixturePath("0.2/projects/recorded.pollex"));
    CHECK(writePig(recorded) == readFile(fixturePath("0.2/projects/recorded.txt")));
    CHECK(recorded.piece.bars.at(0).beats == 3);
}

TEST_CASE("the chooser of digits of 0.2 is read whole")
{
    const std::string stored = readFile(fixturePath("0.2/models/essentials.json"));
    CHECK((DigitChooser::read(stored).write() == stored));
}

TEST_CASE("a released model gives the fingers that it gave")
{
    const std::string release = GENERATE("0.1", "0.2");
    const std::string name = GENERATE("crf", "hmm1", "hmm2", "hmm3", "chord", "ff", "lstm", "rules");
    const Model stored = loadModel(fixturePath(release + "/models/" + name + ".json").string());
    for (const Model& each : {stored, readModel(writeModel(*stored))}) {
        std::string fingers;
        for (const Touch& touch : pollex::suggest(each, loadScore(fixturePath("0.1/models/piece.txt")).piece))
            fingers += ' ' + touch.toPig();
        CHECK(fingers == recordedResult(release, name));
    }
}

TEST_CASE("a network with features of a later version asks for a newer Pollex")
{
    std::string text = writeModel(*loadModel(fixturePath("0.1/models/crf.json").string()));
    text.insert(text.find("\"temperature\""), "\"featureVersion\":99,");
    CHECK_THROWS_WITH(readModel(text), containing("version 99") && containing("newer Pollex"));
}

TEST_CASE("a released separator gives the hands that it gave")
{
    const std::string release = GENERATE("0.1", "0.2");
    const bool live = GENERATE(false, true);
    std::vector<Note> notes = loadScore(fixturePath("0.1/models/piece.txt")).piece.notes;
    loadSeparator(fixturePath(release + "/models/hands.json"))
        .separate(notes, {}, live ? HandSeparator::Form::Streaming : HandSeparator::Form::Whole);
    std::string channels;
    for (const Note& note : notes)
        channels += note.hand == Hand::Left ? " 1" : " 0";
    CHECK(channels == recordedResult(release, live ? "hands-live" : "hands-auto"));
}

TEST_CASE("the later versions of the strokes' features stay as they are")
{
    const auto [version, checksum] =
        GENERATE(table<int, std::uint64_t>({{2, 14873207967565270924U}, {3, 3061715021801228857U}}));
    const StrokeFeatures features(handPart(loadScore(fixturePath("0.1/models/piece.txt")).piece.notes, Hand::Right),
                                  StrokeFeatures::Origin::Piece, version);
    std::uint64_t sum = 0;
    addToChecksum(sum, features.describe({0, features.strokes().size()}));
    CHECK(sum == checksum);
}

TEST_CASE("the first version of the networks' features is what 0.1 computed")
{
    const std::vector<Note> notes = loadScore(fixturePath("0.1/models/piece.txt")).piece.notes;
    std::uint64_t ofStrokes = 0;
    for (const Hand hand : bothHands) {
        const StrokeFeatures features(handPart(notes, hand));
        addToChecksum(ofStrokes, features.describe({0, features.strokes().size()}));
    }
    CHECK(ofStrokes == 18016182843038126679U);
    std::uint64_t ofHands = 0;
    for (const bool streaming : {false, true})
        addToChecksum(ofHands, HandFeatures(notes, {}, streaming).describe({0, notes.size()}));
    CHECK(ofHands == 7492804764134927830U);
}
