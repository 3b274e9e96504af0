// A shell script stands in for Audiveris. Its arguments, files and messages are those of Audiveris 5.
#ifndef _WIN32

#include "core/formats/formats.h"
#include "core/formats/outside/audiveris.h"
#include "tests/support/catch.h"
#include "tests/support/empty_home.h"
#include "tests/support/scores.h"

using namespace pollex;
using namespace pollex::test;

namespace {

constexpr std::string_view scan = "%PDF-1.4 a scan";

} // namespace

TEST_CASE_METHOD(EmptyHome, "a picture is read by Audiveris, and its notes are said to need checking")
{
    writeFileAtomically(home.path() / "tune", pianoXml("C4 D4 E4 F4"));
    install("path/audiveris", R"sh([ "$1 $2 $3 $5 ${6##*/}" = "-batch -export -output -- score.pdf" ] || exit 1
        mkdir "$4/score"; cp "$HOME/tune" "$4/score/score.mvt1.mxl"; echo more >"$4/score/score.mvt2.mxl"; exit 1)sh");
    const Score score = readScore(scan);
    CHECK(pitchesOf(score.piece, Hand::Right) == "C4 D4 E4 F4");
    CHECK_THAT(remarksOf(score), containing("need checking") && containing("first of its 2 movements"));
}

TEST_CASE_METHOD(EmptyHome, "the movements that Audiveris finds come in order")
{
    install("path/audiveris",
            R"(for n in 10 2 1; do printf $n >"$4/score.mvt$n.mxl"; done; echo book >"$4/score.omr")");
    CHECK(recognise(scan).movements == std::vector<std::string>{"1", "2", "10"});
}

TEST_CASE_METHOD(EmptyHome, "a title page does not keep Audiveris from the music")
{
    install("path/audiveris", R"(if [ "$5" = -sheets ]; then printf "$6 $7 $8" >"$4/score.mxl"; exit; fi
        echo "INFO  [score]  Book 541  | 3 sheets in $last"
        echo "WARN  [score#1]  SheetStub 411 | No system found"
        echo "INFO  [score#1]  SheetStub 1194 | Sheet score#1 flagged as invalid."; exit 1)");
    const Recognition read = recognise(scan);
    CHECK(read.movements == std::vector<std::string>{"2 3 --"});
    CHECK(read.warnings.back() == "no music could be read on page 1");
}

TEST_CASE_METHOD(EmptyHome, "a failure of Audiveris is told with its cause")
{
    const auto [said, cause] = GENERATE(table<std::string, std::string>(
        {{"or the picture resolution is too low (try 300 DPI). Sheet score flagged as invalid.", "too coarse"},
         {"Too large image: 33,580,644 pixels", "too large"},
         {"java.lang.OutOfMemoryError: Java heap space", "memory"},
         {"ERROR: JAVA_HOME is not set", "no Java"},
         {"", "Open it in Audiveris itself"}}));
    install("path/audiveris", "echo '" + said + "' >&2; touch \"$4/score.mxl\"");
    CHECK_THROWS_WITH(recognise(scan), containing(cause));
}

TEST_CASE_METHOD(EmptyHome, "Audiveris shows its progress, and can be cancelled")
{
    install("path/audiveris", R"(echo "Book 541 | 2 sheets in $last"
        for step in 1 2 3 4 5 6 7 8 9 10; do echo "INFO [score#1] StepMonitoring 98 | STEP"; done; sleep 60)");
    std::stop_source stop;
    double share = 0;
    const Progress progress{stop.get_token(), [&](double done) {
                                share = done;
                                if (share >= 0.25)
                                    stop.request_stop();
                            }};
    CHECK_THROWS_AS(recognise(scan, progress), Cancelled);
    CHECK(share == 0.25);
}

#endif
