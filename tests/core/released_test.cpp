// What users stored with earlier releases. tests/fixtures/0.1/README.md says how those files were made.
#include "core/formats/musicxml/musicxml.h"
#include "core/formats/pig.h"
#include "core/formats/project.h"
#include "core/hands/hand_features.h"
#include "core/library.h"
#include "core/models/crf/stroke_features.h"
#include "core/models/model_list.h"
#include "core/models/suggester.h"
#include "core/support/files.h"
#include "tests/support/catch.h"
#include "tests/support/data.h"
#include "tests/support/xml.h"

using namespace pollex;
using namespace pollex::test;

namespace {

std::string recordedResult(const std::string& name)
{
    const std::string lines = '\n' + readFile(fixturePath("0.1/models/results.txt"));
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

TEST_CASE("a model of 0.1 gives the fingers that it gave")
{
    const std::string name = GENERATE("crf", "hmm1", "hmm2", "hmm3", "chord", "ff", "lstm", "rules");
    const Model stored = loadModel(fixturePath("0.1/models/" + name + ".json").string());
    for (const Model& each : {stored, readModel(writeModel(*stored))}) {
        std::string fingers;
        for (const Touch& touch : pollex::suggest(each, loadScore(fixturePath("0.1/models/piece.txt")).piece))
            fingers += ' ' + touch.toPig();
        CHECK(fingers == recordedResult(name));
    }
}

TEST_CASE("a network with features of a later version asks for a newer Pollex")
{
    std::string text = writeModel(*loadModel(fixturePath("0.1/models/crf.json").string()));
    text.insert(text.find("\"temperature\""), "\"featureVersion\":99,");
    CHECK_THROWS_WITH(readModel(text), containing("version 99") && containing("newer Pollex"));
}

TEST_CASE("a separator of 0.1 gives the hands that it gave")
{
    const bool live = GENERATE(false, true);
    std::vector<Note> notes = loadScore(fixturePath("0.1/models/piece.txt")).piece.notes;
    loadSeparator(fixturePath("0.1/models/hands.json"))
        .separate(notes, {}, live ? HandSeparator::Form::Streaming : HandSeparator::Form::Whole);
    std::string channels;
    for (const Note& note : notes)
        channels += note.hand == Hand::Left ? " 1" : " 0";
    CHECK(channels == recordedResult(live ? "hands-live" : "hands-auto"));
}

TEST_CASE("the second version of the strokes' features stays as it is")
{
    const StrokeFeatures features(handPart(loadScore(fixturePath("0.1/models/piece.txt")).piece.notes, Hand::Right),
                                  StrokeFeatures::Origin::Piece, 2);
    std::uint64_t sum = 0;
    addToChecksum(sum, features.describe({0, features.strokes().size()}));
    CHECK(sum == 14873207967565270924U);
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
