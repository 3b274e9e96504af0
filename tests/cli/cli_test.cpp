#include "core/formats/formats.h"
#include "core/formats/pig.h"
#include "core/support/files.h"
#include "tests/support/catch.h"
#include "tests/support/pieces.h"
#include "tests/support/sandbox.h"
#include "tests/support/scores.h"
#include "ui/document/qt_text.h"
#include "ui/export/pictures.h"

#include <QImage>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

using namespace pollex;
using namespace pollex::test;

namespace {

/// A folder to run the programs in.
struct Shell {
    TemporaryFolder folder;
    std::string out;
    std::string err;

    Shell()
    {
        std::filesystem::create_directory(path("out"));
        saveScore(path("scale.txt"), rightHand("C4 D4 E4 F4 G4:1 A4 B4 C5"));
        writeFileAtomically(path("bad.txt"), "0 0 1 C4 64 80 0 1\n1 1 2 C4 64 80 0 9\n");
    }

    [[nodiscard]] std::filesystem::path path(const std::string& name) const { return folder.path() / name; }

    int run(const QString& arguments, const QString& program = "pollex-cli")
    {
        QProcess process;
        QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
        for (const char* name : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"})
            environment.remove(name);
        process.setProcessEnvironment(environment);
        process.setWorkingDirectory(pathToQt(folder.path()));
        process.start(programPath(program), arguments.split(' ', Qt::SkipEmptyParts));
        process.waitForFinished(-1);
        out = process.readAllStandardOutput().toStdString();
        err = process.readAllStandardError().toStdString();
        return process.exitStatus() == QProcess::NormalExit ? process.exitCode() : -1;
    }

    std::string fingers(const QString& arguments)
    {
        return run(arguments) == 0 ? fingersOf(readPig(out).fingering) : err;
    }
};

} // namespace

TEST_CASE_METHOD(Shell, "estimate keeps pins unless told to replace them", "[cli]")
{
    CHECK(fingers("estimate scale.txt") == "1 2 3 4 1 2 3 4");
    CHECK(fingers("estimate scale.txt --replace --hand-size small") == "1 2 3 1 2 3 4 5");
    CHECK(fingers("estimate scale.txt --replace --essential") == "1 - - 1 - - - -");
    CHECK(fingers("convert scale.txt") == "- - - - 1 - - -");
}

TEST_CASE_METHOD(Shell, "estimate explains each note, and the terms can be weighed otherwise", "[cli]")
{
    REQUIRE(run("estimate scale.txt --explain") == 0);
    CHECK(out.starts_with("place\thand\tpitch\tfinger\tp1\tp2\tp3\tp4\tp5\tnext\tterms\treason\n"));
    CHECK(std::ranges::count(out, '\n') == 9);
    CHECK(std::ranges::count(out, '\t') == 9 * 11);
    CHECK_THAT(out, containing("\tG4\t1\t1.000\t0.000\t0.000\t0.000\t0.000\t\tpinned\tThumb under") &&
                        containing("network +") && containing("consensus +"));
    REQUIRE(run("estimate scale.txt --explain --prefer consensus=0 -o a.txt") == 0);
    CHECK_THAT(out, containing("network +") && !containing("consensus"));
    CHECK(fingers("convert a.txt") == "1 2 3 4 1 2 3 4");
    for (const QString bad : {"--prefer skip=1", "--prefer hop=much", "--prefer hop=1 --model hmm1"})
        CHECK(run("estimate scale.txt " + bad) == 2);

    saveScore(path("hops.txt"), rightHand("C4:1 E4:1 G4:3 C5:5"));
    REQUIRE(run("models crf --measure hops.txt --replace --json") == 0);
    const auto row = nlohmann::json::parse(out).at(0);
    CHECK(row["awkward"]["hopsInLines"] == nlohmann::json{{"places", 0}, {"chances", 2}});
    CHECK(row["awkwardInEditions"]["hopsInLines"]["places"] == 1);

    saveScore(path("sixth.txt"), rightHand("E4:1+C5:5"));
    CHECK(run("check sixth.txt --hand-size fifth") == 0);
    CHECK_THAT(err, containing("E4 to C5 is a stretch"));
}

TEST_CASE_METHOD(Shell, "a piece passes through every format, and a project tells pins from suggestions", "[cli]")
{
    REQUIRE(run("estimate scale.txt -o a.pollex") == 0);
    CHECK(fingersOf(loadScore(path("a.pollex")).pins()) == "- - - - 1 - - -");
    for (const char* step :
         {"convert a.pollex -o a.mid", "convert a.mid -o a.mxl", "convert a.mxl -o out --to musicxml"})
        REQUIRE(run(step) == 0);
    CHECK(fingers("convert out/a.musicxml") == "1 2 3 4 1 2 3 4");
}

TEST_CASE_METHOD(Shell, "hands are separated afresh on request", "[cli]")
{
    saveScore(path("both.txt"), rightHand("C3+E5 G3+D5 E3+C5"));
    for (const QString mode : {"auto", "live"}) {
        REQUIRE(run("convert both.txt --hands " + mode) == 0);
        CHECK(outline(readPig(out)) == "right 76:0 74:0 72:0\nleft 48:0 55:0 52:0\n");
    }
}

TEST_CASE_METHOD(Shell, "a bad file overwrites nothing and does not stop a batch", "[cli]")
{
    writeFileAtomically(path("out/bad.txt"), "precious");
    CHECK(run("estimate bad.txt scale.txt -o out") == 1);
    CHECK_THAT(err, containing("bad.txt: line 2") && containing("not a finger"));
    CHECK(readFile(path("out/bad.txt")) == "precious");
    CHECK(countMarked(loadScore(path("out/scale.txt")).fingering) == 8);
    CHECK(run("estimate scale.txt --model nothing") == 1);
    CHECK_THAT(err, containing("hmm2"));
}

TEST_CASE_METHOD(Shell, "bad usage exits with 2", "[cli]")
{
    for (const auto& [arguments, cause] : {std::pair("", "Usage:"),
                                           {"fly", "not expected: fly"},
                                           {"estimate", "IN"},
                                           {"estimate scale.txt bad.txt", "folder"},
                                           {"estimate scale.txt -o a.doc", "ending"},
                                           {"estimate scale.txt -o .", "scale.txt"},
                                           {"estimate scale.txt --hands three", "three"},
                                           {"check scale.txt --hand-size huge", "huge"},
                                           {"convert scale.txt --tracks x", "track number"}}) {
        CAPTURE(arguments);
        CHECK(run(arguments) == 2);
        CHECK(out.empty());
        CHECK_THAT(err, containing(cause));
    }
    CHECK(run("scale.txt --export a.doc", "pollex") == 2);
}

TEST_CASE_METHOD(Shell, "evaluate, check, agreement and models print JSON", "[cli]")
{
    saveScore(path("a.txt"), rightHand("C4:1+E4:1 D4:2 F4:4"));
    saveScore(path("b.mid"), rightHand("C4:1+E4:3 D4:2 F4:4"));
    REQUIRE(run("evaluate a.txt b.mid --json") == 0);
    CHECK(nlohmann::json::parse(out) ==
          nlohmann::json{{"general", 0.75}, {"highest", 0.75}, {"soft", 0.75}, {"recombination", 0.75}});
    CHECK(run("evaluate a.txt scale.txt") == 1);
    CHECK(run("check b.mid") == 0);
    CHECK(run("check a.txt --json") == 1);
    CHECK(nlohmann::json::parse(out).at(0).at("kind") == "shared-finger");
    REQUIRE(run("agreement a.txt b.mid --json") == 0);
    CHECK(nlohmann::json::parse(out)["subsets"][0]["amongPlayers"][0] == 0.75);
    REQUIRE(run("models --json") == 0);
    CHECK(nlohmann::json::parse(out).size() == 8);
}

TEST_CASE_METHOD(Shell, "train, tune and reproduce work on a folder laid out as PIG is", "[cli]")
{
    Random random(1);
    std::filesystem::create_directory(path("pig"));
    for (const std::string number : {"001", "011", "021", "031", "032", "033", "034"}) {
        const Score piece = randomPiece(random, 40);
        for (const std::string player : {"hmm1", "hmm2", "chord"}) {
            Score score = piece;
            score.fingering = suggest(piece, player);
            saveScore(path("pig") / fmt::format("{}-{}_fingering.txt", number, player), score);
        }
    }
    REQUIRE(run("train pig --model hmm2 --pitches integral --time-symmetry -o mine.json") == 0);
    REQUIRE(run("tune pig --from mine.json --iterations 10 -o tuned.json") == 0);
    CHECK_THAT(out, containing("lambda1"));
    CHECK_THAT(readFile(path("tuned.json")), containing("integral"));
    CHECK(fingers("estimate scale.txt --model tuned.json").size() == 15);

    for (const QString name : {"one", "two"})
        REQUIRE(run("reproduce pig --epochs 1 --samples 2 -o " + name) == 0);
    CHECK_THAT(readFile(path("one/report.html")),
               containing("12 fingerings") && containing("3 other pieces") && containing("Mozart"));
    CHECK(readFile(path("one/report.html")) == readFile(path("two/report.html")));
}

TEST_CASE_METHOD(Shell, "the view is exported without a display", "[cli]")
{
    for (const QString& filter : pictureFilters())
        CHECK(run("scale.txt --reference scale.txt --compare hmm1 --export a." + filter.first(3).toLower(), "pollex") ==
              0);
    CHECK(QImage(pathToQt(path("a.png"))).width() == 2100);
    CHECK(run("bad.txt --export b.png", "pollex") == 1);
    CHECK_THAT(err, containing("bad.txt: line 2"));
    CHECK_FALSE(std::filesystem::exists(path("b.png")));
}

TEST_CASE_METHOD(Shell, "follow gives each played note its bar", "[cli]")
{
    writeFileAtomically(path("score.musicxml"), pianoXml("C4 D4 E4 F4 | G4 A4 B4 C5"));
    saveScore(path("played.mid"), rightHand("C4 D4 E4 F#1 F4 G4"));
    REQUIRE(run(GENERATE("follow score.musicxml played.mid", "follow score.musicxml played.mid --whole")) == 0);
    CHECK(out.starts_with("onset\tkey\tbar\t"));
    CHECK_THAT(out, containing("\n0.500000\t64\t1\t") && containing("\n0.750000\t30\t0\t") &&
                        containing("\n1.250000\t67\t2\t"));
    CHECK(run("follow score.musicxml bad.txt") == 1);
}

TEST_CASE_METHOD(Shell, "a batch keeps its subfolders on request", "[cli]")
{
    for (const char* pupil : {"in/Anna", "in/Zoë/old"}) {
        std::filesystem::create_directories(path(pupil));
        writeFileAtomically(path(pupil) / "scale.txt", readFile(path("scale.txt")));
    }
    CHECK(run("estimate in -o out") == 2);
    REQUIRE(run("estimate in/ -o out --keep-subfolders --density sparse") == 0);
    for (const char* file : {"out/Anna/scale.txt", "out/Zoë/old/scale.txt"})
        CHECK(loadScore(path(file)).fingering.at(0));
}

TEST_CASE_METHOD(Shell, "both programs take any version of a project, with its saved page", "[cli]")
{
    Score score = rightHand("C4:2 E4 G4 C5");
    score.versions = {{"Mine"}, rightHand("C4:1 E4:3 G4:1 C5:5").presentVersion()};
    score.versions[1].name = "Small";
    score.settings.window["handout.pupil.Small"] = "Anna";
    saveScore(path("both.pollex"), score);
    CHECK(fingers("convert both.pollex --fingering Small") == "1 3 1 5");
    CHECK(run("convert both.pollex --fingering Large") == 1);
    REQUIRE(run("both.pollex --fingering Small --view score --export anna.pdf --names solfege", "pollex") == 0);
    CHECK_THAT(outputOf("pdftotext", {pathToQt(path("anna.pdf")), "-"}), containing("Anna") && containing("sol"));
    score.settings.window["handout.paper"] = "letter";
    saveScore(path("both.pollex"), score);
    REQUIRE(run("both.pollex --export roll.pdf", "pollex") == 0);
    CHECK_THAT(outputOf("pdfinfo", {pathToQt(path("roll.pdf"))}), containing("(letter)"));
    CHECK(run("both.pollex --names klingon", "pollex") == 2);
}

TEST_CASE("the command line sets the tempo, the metre, the pickup and the grid of played notes", "[cli]")
{
    Shell shell;
    REQUIRE(shell.run("convert scale.txt --tempo 120 --metre 3/4 --pickup 1 --grid 8 -o a.musicxml") == 0);
    CHECK_THAT(shell.err, containing("in 3/4 at 120 quarter notes a minute, with a pickup"));
    const Piece piece = loadScore(shell.path("a.musicxml")).piece;
    REQUIRE(piece.bars.size() == 2);
    CHECK(piece.bars[0] == Bar{0, "0", 3, 4});
    CHECK(piece.bars[1].start == Approx(0.5).margin(0.005));
    CHECK(shell.run("convert scale.txt --metre waltz") == 2);
    CHECK_THAT(shell.err, containing("is not a metre such as 3/4"));
    CHECK(shell.run("convert scale.txt --tempo 0") == 2);
    CHECK(shell.run("convert a.musicxml --tempo 90") == 1);
    CHECK_THAT(shell.err, containing("a score already"));
}

TEST_CASE("the command line writes exercises", "[cli]")
{
    Shell shell;
    REQUIRE(shell.run("exercise five-finger,cadence --key D --hand right -o a.musicxml") == 0);
    CHECK_THAT(shell.fingers("convert a.musicxml"), Catch::StartsWith("1 2 3 4 5 4 3 2 1 1 3 5"));
    CHECK_THAT(readFile(shell.path("a.musicxml")), containing("D major cadence"));
    CHECK(shell.run("exercise fugue -o a.musicxml") == 2);
}
