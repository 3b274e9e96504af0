#include "core/formats/formats.h"
#include "core/models/suggester.h"
#include "core/support/files.h"
#include "tests/support/catch.h"
#include "tests/support/data.h"
#include "tests/support/window.h"
#include "ui/document/qt_text.h"

#include <QStandardPaths>

#include <csignal>
#ifndef _WIN32
#include <sys/resource.h>
#endif

using namespace pollex;
using namespace pollex::test;

TEST_CASE("a project holds everything, and its source is left alone")
{
    Window window;
    QFile::copy(pathToQt(fixturePath("minuet.musicxml")), window.path("minuet.musicxml"));
    REQUIRE(window.files().open(window.path("minuet.musicxml")));
    window.press("Right Right 2");
    Editor(window.document()).addComment("Here");
    Window::choose(window, "Hand size", "Small (octave)");
    window.trigger("keyboardAxis");
    window.answerFile(window.path("lesson"));
    window.press("Ctrl+S");
    CHECK_FALSE(window.isWindowModified());
    CHECK(readFile(toPath(window.path("minuet.musicxml"))) == readFile(fixturePath("minuet.musicxml")));

    Window other;
    REQUIRE(other.files().open(window.path("lesson.pollex")));
    CHECK(other.working() == window.working());
    Content saved = window.document().content();
    for (std::size_t note = 0; note < saved.kept.size(); ++note)
        saved.kept[note] = saved.pins[note] ? Touch() : window.document().working()[note];
    CHECK(other.document().content() == saved);
    CHECK(other.document().settings() == window.document().settings());
    CHECK(other.roll().options().axis == PitchAxis::Keyboard);
    REQUIRE(other.files().exports().exportScore(other.path("out.musicxml")));
    CHECK_THAT(readFile(toPath(other.path("out.musicxml"))), containing("Violin") && containing(">2</fingering>"));
}

TEST_CASE("saved suggestions stand against the model, but for those near an edit")
{
    Window window;
    Score score = rightHand("C4 D4 E4 F4 G4 A4 B4 C5 B4 A4 G4 F4 E4 D4 C4");
    score.setWorking(fingeringOf("5 5 5 5 5 5 5 5 5 5 5 5 5 5 5"), {});
    window.open(score, "old.pollex");
    CHECK(window.working() == fingersOf(score.fingering));
    CHECK(window.banner().text().contains("as they were saved"));
    window.press("Right 1");
    CHECK_THAT(window.working(), containing("1 2 3") && containing("5 5 5 5 5 5"));
    window.press("F5");
    CHECK(window.working() == "1 2 3 1 2 3 4 5 4 3 2 1 3 2 1");
}

TEST_CASE("saved suggestions come back with their model, and neither it nor the background touches the undo history")
{
    Window window;
    Score score = rightHand("C4 D4 E4 F4 G4");
    score.setWorking(fingeringOf("5 5 5 5 5"), {});
    window.open(score, "old.pollex");
    const Content opened = window.document().content();
    Window::choose(window, "Model", "1st-order HMM");
    CHECK(window.working() == fingersOf(pollex::suggest(model("hmm1"), score.piece)));
    ProjectChoices settings = window.document().settings();
    settings.model = {};
    window.document().setSettings(settings);
    CHECK(window.working() == "5 5 5 5 5");
    CHECK(window.document().undoStack().count() == 0);
    CHECK(window.document().content() == opened);
}

TEST_CASE("saved suggestions that the model would give anyway hold no edit back")
{
    Window window;
    Score score = rightHand("C4 E4 D4 F4 r r r r G5 A5 B5 C6 D6 C6 B5 A5 G5 A5 r r r r C4 E4 D4 F4");
    score.setWorking(suggest(score), {});
    window.open(score, "same.pollex");
    CHECK(window.document().content().kept == score.fingering);
    window.press("Right 2 4 3 5");
    CHECK(window.working() == fingersOf(pollex::suggest(model("crf"), score.piece, window.document().content().pins)));
    CHECK(window.working().ends_with("2 4 3 5"));
}

TEST_CASE("saving asks before it overwrites a project that has changed on disk")
{
    Window window;
    window.open(rightHand("C4 D4"), "piece.pollex");
    const auto file = toPath(window.path("piece.pollex"));
    window.press("Right 3 Ctrl+S 4 Ctrl+S");
    CHECK(window.lastMessage.isEmpty());

    saveScore(file, rightHand("G4:5"));
    window.answer(QMessageBox::Cancel);
    window.press("2 Ctrl+S");
    CHECK(window.lastMessage.contains("changed on disk"));
    CHECK(fingersOf(loadScore(file).fingering) == "5");
    CHECK(window.isWindowModified());

    const bool overwrite = GENERATE(false, true);
    window.answer(overwrite ? QMessageBox::Yes : QMessageBox::No);
    if (!overwrite)
        window.answerFile(window.path("mine"));
    window.press("Ctrl+S");
    CHECK(fingersOf(loadScore(file).fingering) == (overwrite ? "3 2" : "5"));
    CHECK(QFileInfo::exists(window.path("mine.pollex")) == !overwrite);
    CHECK_FALSE(window.isWindowModified());
}

TEST_CASE("a project whose model is gone still shows and saves its fingers")
{
    Window window;
    Score score = rightHand("C4 D4");
    score.setWorking(fingeringOf("4 5"), {});
    score.settings.model = "/no/such/model.json";
    window.open(score, "old.pollex");
    CHECK(window.working() == "4 5");
    CHECK(window.banner().text().contains("model.json"));
    CHECK(window.files().saveProject(window.path("new.pollex")));
}

TEST_CASE("closing with unsaved work asks first")
{
    Window window;
    window.open(rightHand("C4 D4"));
    window.press("Right 3");
    window.answer(QMessageBox::Cancel);
    CHECK_FALSE(window.close());
    window.answer(QMessageBox::Save);
    window.onDialog([](QDialog& dialog) { dialog.reject(); });
    CHECK_FALSE(window.close());
    window.answer(QMessageBox::Discard);
    CHECK(window.close());
}

#ifndef _WIN32 // It has no limit on the size of files.
TEST_CASE("a save that runs out of room says so and leaves the old file whole")
{
    Window window;
    window.open(rightHand("C4 D4"), "piece.pollex");
    const std::string before = readFile(toPath(window.path("piece.pollex")));
    window.press("Right 3");

    rlimit usual{};
    getrlimit(RLIMIT_FSIZE, &usual);
    const rlimit tight{50, usual.rlim_max};
    std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &tight);
    window.press("Ctrl+S");
    setrlimit(RLIMIT_FSIZE, &usual);
    CHECK_THAT(window.lastMessage.toStdString(), containing("not saved") && containing("piece.pollex"));
    CHECK(readFile(toPath(window.path("piece.pollex"))) == before);
    CHECK(window.isWindowModified());
}
#endif

TEST_CASE("edit and wait to be killed", "[.]")
{
    Window window(true);
    window.open(rightHand("C4 D4 E4"), "killed.txt");
    window.press("Right 2 3 4");
    CHECK(waitUntil([] { return false; }));
}

TEST_CASE("unsaved work comes back after a kill, but not while its program lives")
{
    Window window;
    QProcess victim;
    victim.start(QCoreApplication::applicationFilePath(), {"edit and wait to be killed"});
    const QDir folder(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery");
    REQUIRE(waitUntil([&] { return !QDir(folder.path()).entryList({"*.pollex"}).isEmpty(); }));
    CHECK_FALSE(window.files().offerRecovery());
    victim.kill();
    victim.waitForFinished();

    window.answer(QMessageBox::Open);
    REQUIRE(window.files().offerRecovery());
    CHECK(window.lastMessage.contains("killed"));
    CHECK(window.pins() == "2 3 4");
    CHECK(window.isWindowModified());
    REQUIRE(window.files().saveProject(window.path("safe.pollex")));
    CHECK(QDir(folder.path()).entryList({"*.pollex"}).isEmpty());
}

TEST_CASE("an autosave and a take of format version 1 are recovered")
{
    Window window;
    const QDir folder(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery");
    folder.mkpath(".");
    for (const QString name : {"version-1.pollex", "version-1.take"})
        QFile::copy(pathToQt(fixturePath(name.toStdString())), folder.filePath(name));
    window.answer(QMessageBox::Open);
    REQUIRE(window.files().offerRecovery());
    CHECK(window.pins() == "3-1 -");
    window.answer(QMessageBox::Open);
    REQUIRE(window.recording().offerRecovery());
    REQUIRE(window.document().notes().size() == 2);
    CHECK(window.document().notes()[1].onset == 0.75);
}
