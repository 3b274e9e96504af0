// Shell scripts stand in for the ways in which MuseScore is installed, and misbehaves.
#ifndef _WIN32

#include "core/formats/formats.h"
#include "core/formats/musescore.h"
#include "core/support/files.h"
#include "core/support/process.h"
#include "core/support/zip.h"
#include "tests/support/catch.h"
#include "tests/support/empty_home.h"
#include "tests/support/pieces.h"

#include <thread>

using namespace pollex;
using namespace pollex::test;
namespace fs = std::filesystem;

TEST_CASE_METHOD(EmptyHome, "MuseScore is found as an AppImage, and told that there is no display")
{
    install("Applications/MuseScore-Studio-4.6.2-x86_64.AppImage",
            "echo $QT_QPA_PLATFORM $MU_QT_QPA_PLATFORM >\"$out\"");
    CHECK(engravePdf(rightHand("C4")) == "offscreen offscreen\n");
}

TEST_CASE_METHOD(EmptyHome, "MuseScore is found as a Flatpak, and let into the folder")
{
    install(".local/share/flatpak/exports/bin/org.musescore.MuseScore", "exit 1");
    install("path/flatpak", "echo \"$*\" >\"$out\"");
    const std::string arguments = engravePdf(rightHand("C4"));
    const std::string folder = fs::path(arguments.substr(arguments.rfind(' ') + 1)).parent_path();
    CHECK_THAT(arguments, containing("run --die-with-parent --filesystem=" + folder + " ") &&
                              containing("--env=MU_QT_QPA_PLATFORM=offscreen org.musescore.MuseScore -f -o"));
}

TEST_CASE_METHOD(EmptyHome, "a crash of MuseScore does no harm after a whole file, and is told after half of one")
{
    install("path/mscore", "echo '%PDF %%EOF' >\"$out\"; kill -KILL $$");
    CHECK(engravePdf(rightHand("C4")).starts_with("%PDF"));
    install("path/mscore", "echo '%PDF' >\"$out\"; kill -KILL $$");
    CHECK_THROWS_WITH(engravePdf(rightHand("C4")), containing("could not convert"));
}

TEST_CASE_METHOD(EmptyHome, "cancelling ends what a wrapper script has started")
{
    // The pipe comes to its end only when the program that holds it open has ended.
    install("path/mkpipe", "mkfifo \"$HOME/pipe\"");
    REQUIRE(runProgram(home.path() / "path/mkpipe", {}, {}, std::chrono::minutes(1), {}));
    install("path/mscore", "(touch \"$HOME/started\"; sleep 60; echo survived) >\"$HOME/pipe\" & wait");
    std::stop_source stop;
    std::string heard = "nothing yet";
    std::jthread listener([&] { heard = readFile(home.path() / "pipe"); });
    const std::jthread user([&] {
        while (!fs::exists(home.path() / "started"))
            std::this_thread::yield();
        stop.request_stop();
    });
    CHECK_THROWS_AS(engravePdf(rightHand("C4"), stop.get_token()), Cancelled);
    listener.join();
    CHECK(heard.empty());
}

TEST_CASE_METHOD(EmptyHome, "MuseScore is told to go without a display only where it has none that works")
{
    install("path/mscore", "echo \"[$QT_QPA_PLATFORM]\" >\"$out\"");
    set("DISPLAY", ":77");
    CHECK(engravePdf(rightHand("C4")) == "[]\n");
    install("path/mscore", "[ \"$QT_QPA_PLATFORM\" ] && echo $QT_QPA_PLATFORM >\"$out\"");
    CHECK(engravePdf(rightHand("C4")) == "offscreen\n");
    install("path/mscore", "echo 'Could not find the Qt platform plugin \"offscreen\"' >&2; exit 1");
    CHECK_THROWS_WITH(engravePdf(rightHand("C4")), containing("without a display") && !containing("damaged"));
}

TEST_CASE_METHOD(EmptyHome, "without MuseScore, what needs it says so")
{
    set("POLLEX_MUSESCORE", "/no/such/program");
    CHECK_THROWS_WITH(readScore(addToZip({}, {{"a.mscx", "<museScore/>"}})),
                      containing("MuseScore, which is not installed"));
    CHECK_THROWS_WITH(engravePdf(rightHand("C4")), containing("MuseScore, which is not installed"));
}

#endif
