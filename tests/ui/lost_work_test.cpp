// Ways in which a teacher or a pupil could lose work.
#include "core/formats/formats.h"
#include "core/support/files.h"
#include "tests/support/catch.h"
#include "tests/support/data.h"
#include "tests/support/lesson.h"
#include "ui/document/editor.h"
#include "ui/document/qt_text.h"
#include "ui/export/score_pages.h"
#include "ui/panels/dialogs/print_dialog.h"

#include <QComboBox>
#include <QDir>
#include <QLineEdit>
#include <QPushButton>
#include <QStandardPaths>
#include <QTest>

using namespace pollex;
using namespace pollex::test;

namespace {

void nameThePupil(Window& window, const QString& name)
{
    window.onDialog([&](QDialog& dialog) {
        auto& field = Window::find<QLineEdit>(dialog, "Pupil");
        field.clear();
        QTest::keyClicks(&field, name);
        dialog.reject();
    });
    window.trigger("print");
}

void copyVersionAs(Window& window, const QString& name)
{
    window.answerText(name);
    window.trigger("copyVersion");
}

std::string printedText(Window& window)
{
    window.onDialog([&](QDialog& dialog) {
        auto& printing = dynamic_cast<PrintDialog&>(dialog);
        if (waitUntil([&] { return printing.printout() != nullptr; }))
            printing.exportTo(window.path("page.pdf"));
        dialog.reject();
    });
    window.trigger("print");
    return outputOf("pdftotext", {window.path("page.pdf"), "-"});
}

QStringList recoveryFiles(const QString& pattern)
{
    return QDir(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery")
        .entryList({pattern});
}

} // namespace

TEST_CASE_METHOD(Lesson, "a take is no undo step, and leaves the redo history; deleting one is a step")
{
    const std::vector<PracticeTake>& takes = window.document().takes().all();
    const auto practise = [this] {
        play({60, 62, 64, 65, 67, 69, 71});
        window.press("B");
    };
    window.trigger("rightHand");
    window.press("Right Shift+F 2");
    practise();
    window.press("Ctrl+Z");
    CHECK(countMarked(window.document().content().pins) == 0);
    CHECK(takes.size() == 1);
    CHECK(window.isWindowModified());

    practise();
    window.press("Ctrl+Y");
    CHECK(countMarked(window.document().content().pins) == 1);
    const PracticeTake second = takes.at(1);
    Window::find<QPushButton>(window, "Delete").click();
    practise();
    window.press("Ctrl+Z");
    CHECK(takes.size() == 3);
    CHECK(takes.at(1) == second);
}

TEST_CASE_METHOD(Lesson, "a take's journal goes only when the autosave has the take")
{
    window.press("Shift+F");
    play({60, 62, 64, 65, 67, 69, 71});
    window.trigger("startOver");
    CHECK(recoveryFiles("*.practice").size() == 1);
    REQUIRE(waitUntil([] { return recoveryFiles("*.practice").isEmpty(); }));
    const QString folder = QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery/";
    CHECK(loadScore(toPath(folder + recoveryFiles("*.pollex").value(0))).takes.size() == 1);
}

TEST_CASE("a take is aligned once, whatever is done to the hands and the versions, and also across saving")
{
    Window window;
    REQUIRE(window.files().open(pathToQt(fixturePath("0.2/projects/lesson.pollex"))));
    const Takes& takes = window.document().takes();
    CHECK_FALSE(Window::find<QLabel>(window, "Trips").text().contains("again and again"));
    window.settle();
    CHECK_THAT(Window::find<QLabel>(window, "Trips").text().toStdString(),
               containing("again and again: 2")); // A hesitation, and a note left out.

    int alignments = 0;
    QObject::connect(&takes, &Takes::aligned, [&] { ++alignments; });
    window.press("Right X");
    const std::size_t owner = window.document().content().version;
    Window::choose(window, "Version", "Mine");
    REQUIRE(window.files().saveProject(window.path("again.pollex")));
    REQUIRE(window.files().open(window.path("again.pollex")));
    window.settle();
    CHECK(takes.trips().empty());
    Editor(window.document()).chooseVersion(owner);
    window.settle();
    CHECK(takes.trips().size() == 2);
    CHECK(alignments == 0);
}

TEST_CASE("a version keeps its pupil, its hand and its place beside another, when it is renamed or another is deleted")
{
    Window window;
    window.openXml(pianoXml("C4 E4 G4 C5"));
    nameThePupil(window, "Clara");
    copyVersionAs(window, "Second");
    nameThePupil(window, "Anna");
    Window::choose(window, "Version", "Mine");
    Window::choose(window, "Beside it", "Second");
    Window::choose(window, "Version", "Second");
    window.answerText("Small hand");
    window.trigger("renameVersion");
    Window::choose(window, "Version", "Mine");
    CHECK(Window::find<QComboBox>(window, "Beside it").currentText() == "Small hand");
    window.trigger("removeVersion");
    CHECK_THAT(printedText(window), containing("Anna") && !containing("Clara"));

    Window::choose(window, "Hand size", "Small (minor ninth)");
    window.press("Ctrl+Z");
    CHECK(window.document().handSize() == HandSize::medium());
    window.press("Ctrl+Z");
    CHECK(window.document().content().pupil == "Clara");
}

TEST_CASE("a note is left out of one version, is small and silent there, and can be put back")
{
    Window window;
    window.openXml(pianoXml("C5*.25 E5+G5*.25 D5*.25"));
    window.click(2);
    window.press("5");
    copyVersionAs(window, "Anna");
    const double width = window.engraved().headOf(2)->second.width();
    window.click(2);
    window.press("Ctrl+Del");
    CHECK(window.document().notes().size() == 4);
    window.banner().findChild<QPushButton*>()->click();
    CHECK(window.working()[4] == '-');
    CHECK(window.engraved().headOf(2)->second.width() < 0.85 * width);
    CHECK(window.engraved().headOf(1)->second.width() == Approx(width));
    window.press("Home 1 2 3");
    CHECK(window.pins() == "1 2 - 3");

    std::vector<int> heard;
    QObject::connect(&window.playing().player(), &Player::message, [&](const MidiMessage& message) {
        if (message.pressesKey())
            heard.push_back(message.first);
    });
    window.press("Home Space");
    REQUIRE(waitUntil([&] { return window.transport().mode() == Transport::Mode::Editing; }));
    CHECK(heard == std::vector{72, 76, 74});

    Window::choose(window, "Version", "Mine");
    CHECK(window.pins() == "- - 5 -");
    Window::choose(window, "Version", "Anna");
    window.click(2);
    CHECK(window.findChild<QAction*>("leaveOut")->text() == "Put &Back");
    window.press("Shift+Del");
    CHECK(window.working()[4] != '-');
}

TEST_CASE("in print a left-out note is absent or in brackets, and a deleted one is absent")
{
    ModelShelf shelf;
    Score score = readScore(pianoXml("C5+E5+G5 D5 F5*2"));
    const auto system = [&](PrintedLeftOut style) {
        return ScorePages(score, {{.leftOut = style}}, shelf, {}).systems().at(0);
    };
    const ScoreSystem whole = system(PrintedLeftOut::Absent);
    for (const std::size_t note : {0U, 3U})
        score.piece.notes[note].marks.set(NoteMark::LeftOut);
    const ScoreSystem absent = system(PrintedLeftOut::Absent);
    REQUIRE(absent.heads.size() == 3);
    CHECK(absent.heads[0].box.center().x() == Approx(absent.heads[1].box.center().x()));
    CHECK(system(PrintedLeftOut::InBrackets).shapes.size() == whole.shapes.size() + 4);

    score.piece.notes.pop_back();
    score.fingering.pop_back();
    CHECK(system(PrintedLeftOut::Absent).heads.size() == 2);
}

TEST_CASE("the Unplayable panel leaves out what it advises to")
{
    Window window;
    window.open(bothHandsOf("C4+G4+C5+G5 D5", "C1+C2"));
    window.press("U");
    auto& button = Window::find<QPushButton>(window, "Leave these notes out");
    CHECK(button.text() == "Leave Out C4");
    button.click();
    window.settle();
    CHECK(window.document().analysis().findings.empty());
}

TEST_CASE("deleting a stray note takes it off the page, and asks where another version has work on it")
{
    Window window;
    window.open(rightHand("C4 D4 E4 F4 G4"), "tune.mid");
    window.press("Right Right 4 End Shift+Del");
    copyVersionAs(window, "Anna");
    window.press("Home Ctrl+Del");
    CHECK(window.lastMessage.isEmpty());
    CHECK(window.engraved().systems().at(0).heads.size() == 4);

    window.answer(QMessageBox::Cancel);
    window.press("Home Ctrl+Del");
    CHECK(window.lastMessage.contains("lost in: Mine"));
    window.answer(QMessageBox::No);
    window.press("Ctrl+Del");
    CHECK(window.document().notes().at(0).isLeftOut());
    window.answer(QMessageBox::Yes);
    window.press("Ctrl+Del");
    Window::choose(window, "Version", "Mine");
    CHECK(indicesOf(window.document().notes(), Hand::Right) == std::vector<std::size_t>{0, 1});
}

TEST_CASE("opening a score offers the project beside it, and saving does not run over that")
{
    Window window;
    writeFileAtomically(toPath(window.path("lesson.musicxml")), pianoXml("C4 D4"));
    QFile::copy(pathToQt(fixturePath("0.2/projects/lesson.pollex")), window.path("lesson.pollex"));
    const char* work = "3 versions (Mine, Anna, Ben Jr.), 9 pinned fingers, 5 comments and 3 practice takes";
    window.answer(QMessageBox::Yes);
    REQUIRE(window.files().open(window.path("lesson.musicxml")));
    CHECK_THAT(window.lastMessage.toStdString(), containing(work));
    CHECK(window.document().origin().projectFile == window.path("lesson.pollex"));

    window.answer(QMessageBox::No);
    REQUIRE(window.files().open(window.path("lesson.musicxml")));
    window.answerFile(window.path(GENERATE("lesson.pollex", "lesson")));
    window.answer(QMessageBox::Cancel);
    window.press("Ctrl+S");
    CHECK_THAT(window.lastMessage.toStdString(), containing(work) && containing("would be lost"));
    window.onDialog(&QDialog::accept);
    window.press("Ctrl+S");
    CHECK(window.document().origin().projectFile == window.path("lesson 2.pollex"));
    CHECK(loadScore(toPath(window.path("lesson.pollex"))).versions.size() == 3);
}

TEST_CASE_METHOD(Lesson, "record to the metronome and wait to be killed", "[.]")
{
    window.settings().beatsPerMinute.set(120);
    window.settings().beatsPerBar.set(3);
    window.trigger("metronome");
    window.trigger("record");
    clock = midiClock() + 1.4;
    play({60, 62, 64, 65, 67, 65, 64, 62, 60});
    awaitKill();
}

TEST_CASE("a recording to the metronome has its bars after a kill")
{
    Window window;
    runAndKill("record to the metronome and wait to be killed");
    window.answer(QMessageBox::Open);
    REQUIRE(window.recording().offerRecovery());
    const Piece& piece = window.document().piece();
    CHECK(piece.tempi == std::vector<Tempo>{{0, 120}});
    CHECK(piece.bars.at(1) == Bar{1.5, "2", 3, 4});
    CHECK(std::remainder(piece.notes.at(0).onset, 0.25) == Approx(0).margin(0.05));
}

#ifdef Q_OS_LINUX
TEST_CASE("engrave without end and wait to be killed", "[.]")
{
    Window window(true);
    const auto script = toPath(window.path("node"));
    writeFileAtomically(script, "#!/bin/sh\necho $$ >\"$0.new\"\nmv \"$0.new\" \"$0.id\"\nexec sleep 100\n");
    std::filesystem::permissions(script, std::filesystem::perms::owner_all);
    qputenv("POLLEX_NODE", script.c_str());
    window.openXml(pianoXml("C5 D5"));
    REQUIRE(waitUntil([&] { return QFile::exists(window.path("node.id")); }));
    awaitKill(QByteArray::fromStdString(readFile(toPath(window.path("node.id")))).trimmed());
}

TEST_CASE("the engraver ends with a killed Pollex")
{
    Sandbox::clear();
    const int engraver = runAndKill("engrave without end and wait to be killed").toInt();
    REQUIRE(engraver > 1);
    // A process that has ended has no program, even before it is reaped.
    CHECK(waitUntil([&] { return !QFile::exists(QString("/proc/%1/exe").arg(engraver)); }));
}
#endif
