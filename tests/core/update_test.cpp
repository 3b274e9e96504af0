#include "core/formats/formats.h"
#include "core/formats/musicxml/musicxml.h"
#include "core/formats/project.h"
#include "core/teaching/update.h"
#include "tests/support/catch.h"
#include "tests/support/data.h"
#include "tests/support/pieces.h"
#include "tests/support/scores.h"

using namespace pollex;
using namespace pollex::test;

TEST_CASE("every version's work follows a transposed score through inserted, deleted and corrected bars")
{
    Score project = readMusicXml(pianoXml("C4:1 D4 E4:3 F4 | G4:5 E4 C4 G4:4 | A4:3 F4 D4:1 B3 | C4:2*4"));
    project.comments = {{{4, 5}, 67, "gone"}, {{8, 12}, {}, "softly"}};
    project.versions = {{"Mine"}, project.presentVersion()};
    project.versions[1].name = "Ben";
    project.versions[1].hands[11] = Hand::Left;
    project.versions[1].leftOut = {3};
    project.versions[1].comments.clear();
    project.takes = {std::make_shared<const Piece>(project.piece)};

    auto [score, lost] =
        updateFromScore(project, readMusicXml(pianoXml("A3:5*4 | D4 E4 F4 G4 | B4 G4*0.5 E4*1.5 C#4 | D4*4")));
    CHECK(fingersOf(score.fingering) == "5 1 - 3 - 3 - 1 - 2");
    CHECK(score.comments == std::vector<Comment>{{{8, 12}, {}, "softly"}});
    CHECK(lost.size() == 5);
    CHECK(lost.at(0) == "Mine, bar 2: finger 5 on G4");
    CHECK(score.takesOfPresentVersion().size() == 1);
    score = readProject(writeProject(score));
    score.chooseVersionNamed("Ben");
    CHECK(score.piece.notes[4].isLeftOut());
    CHECK(score.piece.notes[8].hand == Hand::Left);
    CHECK_THROWS_WITH(updateFromScore(project, readMusicXml(pianoXml("r*0.5 C6*0.5 C2*3 | r*1.5 F#6*2.5"))),
                      containing("too few"));
}

TEST_CASE("pins land on their notes when real scores lose bars and are transposed", "[data]")
{
    double pins = 0;
    double right = 0;
    Random random(1);
    for (const std::filesystem::path& file : dataFiles("playing")) {
        if (file.extension() != ".mxl")
            continue;
        Score project = loadScore(file);
        for (std::size_t n = 0; Touch & touch : project.fingering)
            touch = Touch(project.piece.notes[n++].hand, allFingers[random.below(fingerCount)]);
        Score changed{{project.piece}};
        changed.piece.notes.clear();
        changed.piece.bars.clear();
        std::vector<bool> stays;
        for (const Bar& bar : project.piece.bars)
            if (stays.emplace_back(random.chance(0.95)))
                changed.piece.bars.push_back(bar);
        const int shift = random.between(-3, 3);
        Fingering expected;
        for (std::size_t n = 0; n < project.piece.notes.size(); ++n) {
            if (Note note = project.piece.notes[n]; stays[barAt(project.piece.bars, note.beat() + 0.002)]) {
                note.pitch = Pitch::fromKey(note.key() + shift);
                changed.piece.notes.push_back(note);
                expected.push_back(project.fingering[n]);
            }
        }
        changed.fingering.resize(expected.size());
        const Fingering carried = updateFromScore(project, changed).score.fingering;
        for (std::size_t n = 0; n < expected.size(); ++n, ++pins)
            right += carried[n] == expected[n] ? 1 : 0;
    }
    CHECK(right / pins >= 0.98);
}
