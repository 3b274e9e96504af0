// Shell scripts stand in for the ways in which MuseScore is installed, and misbehaves.
#include "core/formats/musescore.h"
#include "core/support/files.h"
#include "core/support/process.h"
#include "tests/support/catch.h"
#include "tests/support/pieces.h"

#include <thread>

using namespace pollex;
using namespace pollex::test;
namespace fs = std::filesystem;

namespace {

/// A home with no MuseScore in it, nor on its `PATH`.
class EmptyHome {
public:
    EmptyHome()
    {
        for (const char* name : {"HOME", "PATH", "XDG_DATA_HOME", "POLLEX_MUSESCORE"}) {
            if (const char* value = std::getenv(name))
                m_before[name] = value;
            unsetenv(name);
        }
        setenv("HOME", home.path().c_str(), 1);
        setenv("PATH", (home.path() / "path").c_str(), 1);
    }

    ~EmptyHome()
    {
        for (const auto& [name, value] : m_before)
            setenv(name.c_str(), value.c_str(), 1);
    }

    /// In `script`, `$out` is the file to write.
    void install(const fs::path& name, const std::string& script) const
    {
        const fs::path file = home.path() / name;
        fs::create_directories(file.parent_path());
        writeFileAtomically(file, "#!/bin/sh\nPATH=/usr/bin:/bin\nfor word; do out=$last; last=$word; done\n" + script +
                                      '\n');
        fs::permissions(file, fs::perms::owner_all);
    }

    TemporaryFolder home;

private:
    std::map<std::string, std::string> m_before;
};

} // namespace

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
