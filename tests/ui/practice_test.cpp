#include "core/formats/formats.h"
#include "core/formats/musicxml/musicxml.h"
#include "core/formats/project.h"
#include "tests/support/catch.h"
#include "tests/support/lesson.h"
#include "tests/support/pieces.h"
#include "tests/support/sandbox.h"
#include "tests/support/scores.h"
#include "tests/support/window.h"
#include "ui/document/editor.h"
#include "ui/document/qt_text.h"
#include "ui/export/score_pages.h"
#include "ui/midi/message_queue.h"
#include "ui/panels/banner.h"
#include "ui/panels/docks/progress_chart.h"
#include "ui/score/engraving.h"
#include "ui/score/score_view.h"

#include <QComboBox>
#include <QLabel>
#include <QListWidget>
#include <QMenuBar>
#include <QPdfWriter>
#include <QProcess>
#include <QPushButton>
#include <QStatusBar>
#include <QTest>
#include <fmt/format.h>

using namespace pollex;
using namespace pollex::test;

TEST_CASE_METHOD(Lesson, "waiting shows a wrong key in red, and finds a player who goes on")
{
    window.trigger("rightHand");
    window.press("F");
    play({60});
    send(0x90, 63, 80);
    CHECK(window.keyboard().wrongKeys() == std::vector{63});
    send(0x80, 63, 0);
    CHECK(window.keyboard().wrongKeys().empty());
    CHECK(awaitedKey() == 62);
    play({64, 65, 67, 69});
    CHECK(awaitedKey() == 71);
}

TEST_CASE_METHOD(Lesson, "following goes with the player, says when it is unsure, and starts over by the pedal")
{
    window.trigger("rightHand");
    window.press("Shift+F");
    play({60, 62, 63, 65, 69});
    CHECK(window.transport().cursor() == 5);
    CHECK(awaitedKey() == 71);
    CHECK(window.keyboard().keys().at(0).touch);

    play({90, 37, 85, 42, 99, 30, 92});
    CHECK(hint().contains("Not sure"));
    CHECK(window.transport().cursor() == 5);
    play({0, 76, 74, 71, 67, 69, 65});
    CHECK(window.transport().cursor() == 13);
    CHECK_FALSE(hint().contains("Not sure"));

    send(0xB0, 66, 127);
    CHECK(awaitedKey() == 60);
    CHECK(window.document().takes().all().size() == 1);
}

TEST_CASE_METHOD(Lesson, "a loop goes round in both manners")
{
    window.trigger("rightHand");
    window.transport().setLoop(TimeSpan{4, 8});
    window.trigger(GENERATE("waitForMe", "followMe"));
    play({67, 69, 71, 72});
    CHECK(awaitedKey() == 67);
    play({67, 69});
    CHECK(awaitedKey() == 71);
}

TEST_CASE("the other hand goes on at the player's pace, and waits where the player is due")
{
    std::vector<int> heard;
    Accompanist left(bothHandsOf("C5 r r D5", "C3 E3 G3 C4").piece, Hand::Left);
    QObject::connect(&left, &Accompanist::message,
                     [&](const MidiMessage& message) { heard.push_back(message.pressesKey() ? message.first : 0); });
    left.join({0, 0.75}, 0.2);
    CHECK(heard == std::vector{48});
    REQUIRE(waitUntil([&] { return std::ranges::count(heard, 0) == 3; }));
    std::erase(heard, 0);
    CHECK(heard == std::vector{48, 52, 55});
    left.join({0.75, 1}, 0.2);
    CHECK(heard.back() == 60);
}

TEST_CASE_METHOD(Lesson, "a take to the metronome is counted in, and has bars")
{
    window.settings().beatsPerMinute.set(120);
    window.trigger("metronome");
    window.trigger("record");
    REQUIRE(waitUntil([&] { return window.statusBar()->currentMessage().contains("Counting in at 120"); }));
    clock = midiClock() + 1.5;
    play({60, 62, 64, 65, 67, 65, 64, 62, 60});
    window.trigger("record");
    CHECK(window.document().piece().bars.size() == 3);
    CHECK(whyNoNotation(window.document().withoutSuggestions()).isEmpty());
}

TEST_CASE_METHOD(Lesson, "takes show a recurring trip, which can be looped with other fingerings and printed")
{
    window.trigger("rightHand");
    for (int take = 0; take < 3; ++take) {
        window.trigger("rewind");
        window.trigger("followMe");
        play({0, 60, 62, 64, 0, 65, 67, 69, 71, 72, 76, 74, 71, 67});
        window.trigger("followMe");
    }
    window.settle();
    auto& trips = Window::find<QListWidget>(window, "Where it trips");
    REQUIRE(trips.count() == 1);
    CHECK_THAT(trips.item(0)->text().toStdString(), containing("Bar 1, F4: A hesitation in 3 of 3 tries"));

    const ScorePages pages(window.document().snapshot()({}), {{.trips = true}}, window.document().shelf(), {});
    CHECK(std::ranges::any_of(pages.systems().at(0).labels,
                              [](const Label& label) { return label.text.startsWith("A hesitation"); }));

    trips.setCurrentRow(0);
    Window::find<QPushButton>(window, "Loop It, and Try Other Fingerings").click();
    CHECK(window.transport().loop().value().end < 12);
    CHECK(waitUntil([&] { return Window::find<QListWidget>(window, "Alternative fingerings").count() > 1; }));

    Window::find<QPushButton>(window, "Hear").click();
    CHECK(waitUntil([&] { return window.transport().cursor() == 1; }));
    window.answerFile(window.path("pupil.mid"));
    Window::find<QPushButton>(window, "Export…").click();
    Window::find<QPushButton>(window, "Delete").click();
    CHECK(window.document().takes().all().size() == 2);
    window.answerFile(window.path("pupil.mid"));
    Window::find<QPushButton>(window, "Add…").click();
    REQUIRE(window.files().saveProject(window.path("lesson.pollex")));
    CHECK(loadScore(toPath(window.path("lesson.pollex"))).takes.at(2)->notes.size() == 12);

    saveScore(toPath(window.path("other.mid")), rightHand("F#2 C#6 Bb1 Eb6 Ab5 F#5"));
    window.answerFile(window.path("other.mid"));
    Window::find<QPushButton>(window, "Add…").click();
    CHECK(window.lastMessage.contains("too few of its notes"));
}

TEST_CASE("practise and wait to be killed", "[.]")
{
    Lesson lesson;
    lesson.window.trigger("followMe");
    lesson.play({60});
    REQUIRE(lesson.window.files().autosave().saveNow());
    lesson.play({62, 64, 65});
    awaitKill();
}

TEST_CASE("a practice take comes back with its piece after a kill")
{
    Window window;
    runAndKill("practise and wait to be killed");
    window.answer(QMessageBox::Open);
    REQUIRE(window.files().offerRecovery());
    CHECK(window.document().notes().size() == 21);
    CHECK(window.document().takes().all().at(0)->notes.size() == 4);
}

TEST_CASE("from the stool the score is large, and the system being played and the next are always in view")
{
    Window window;
    std::string bars;
    for (int bar = 0; bar < 40; ++bar)
        bars += fmt::format("{}C5 {}5 E5 {}4 & C3*4", bar > 0 ? " | " : "", char('A' + bar % 7), char('A' + bar % 5));
    window.openXml(pianoXml(bars));
    window.press("F11");
    CHECK(window.menuBar()->isHidden());
    CHECK(window.roll().isHidden());
    ScoreView& score = window.views().score();
    QTest::qWait(50);
    REQUIRE(waitUntil([&] { return !score.isEngraving() && score.scoreLayout().systems().size() > 4; }));

    const double start = midiClock();
    for (std::size_t n = 0, system = 0; system < 3; ++n) {
        const Note& note = window.document().notes()[n];
        emit window.midi().received({{start + note.onset, 0x90, std::uint8_t(note.key()), 80}});
        const std::size_t played = score.scoreLayout().placeOf(window.transport().cursor().value()).system;
        const auto inView = [&](std::size_t each) {
            return score.viewport()
                ->rect()
                .adjusted(-2, -2, 2, 2)
                .contains(score.transform().mapRect(score.scoreLayout().frameOf(each)).toRect());
        };
        CHECK(inView(played));
        if (std::exchange(system, played) != played)
            REQUIRE(waitUntil([&] { return inView(played + 1); }, 5000));
    }
    window.press("Esc");
    CHECK_FALSE(window.menuBar()->isHidden());
}

TEST_CASE_METHOD(Lesson, "a keyboard that is an octave up is followed, told of and remembered")
{
    window.trigger("followMe");
    play({60, 72, 74, 67, 76, 77, 64, 79, 81, 83, 84, 55, 88, 86, 83});
    CHECK(awaitedKey() == 67);
    CHECK(window.banner().text() == "Your keyboard seems to be an octave up.");
    window.banner().findChild<QPushButton*>()->click();
    CHECK(window.settings().transposition.get() == 12);
    window.document().selection().select({0});
    send(0x90, 72, 80);
    CHECK(window.keyboard().pressedKeys() == std::vector{60});
    CHECK(window.keyboard().wrongKeys().empty());
}

TEST_CASE_METHOD(Lesson, "keys that the keyboard lacks are neither awaited nor marked")
{
    window.onDialog([](QDialog& dialog) {
        Window::choose(dialog, "Lowest key", "C3");
        dialog.accept();
    });
    window.trigger("myKeyboard");
    window.trigger("waitForMe");
    play({48, 60, 62, 55, 64, 65, 52, 67, 69, 71, 72});
    REQUIRE(window.keyboard().keys().size() == 1);
    CHECK(awaitedKey() == 76);
    play({76, 74, 71, 67, 48, 69, 65, 62, 60});
    window.trigger("waitForMe");
    window.settle();
    CHECK_THAT(Window::find<QListWidget>(window, "Takes").item(0)->text().toStdString(),
               containing("Bars 1 to 4 at ") && containing("20 right, 0 wrong, 0 missed"));
}

TEST_CASE_METHOD(Lesson, "takes belong to their version, also in a saved project, and their progress is printed")
{
    const auto takeOnce = [&] {
        window.trigger("followMe");
        window.transport().seek(0);
        play({60, 62, 64, 65, 67, 69, 71, 72});
        window.trigger("followMe");
        window.settle();
    };
    const Takes& takes = window.document().takes();
    takeOnce();
    Editor(window.document()).copyVersion("Ben");
    CHECK(takes.shown().empty());
    takeOnce();
    takeOnce();
    const ProgressChart& chart = *window.findChild<ProgressChart*>();
    CHECK(chart.points().size() == 2);
    {
        QPdfWriter paper(window.path("progress.pdf"));
        chart.print(paper);
    }
    CHECK_THAT(outputOf("pdftotext", {window.path("progress.pdf"), "-"}), containing("Take 2") && containing("Missed"));

    Score saved = readProject(writeProject(window.document().snapshot()({})));
    CHECK(saved.takesOfPresentVersion().size() == 2);
    saved.chooseVersion(0);
    CHECK(saved.takesOfPresentVersion().size() == 1);
    Editor(window.document()).removeVersion();
    CHECK(takes.all().size() == 1);
    window.press("Ctrl+Z");
    CHECK(takes.shown().size() == 2);
    window.press("Ctrl+Z");
    CHECK(takes.shown().size() == 3);
}

TEST_CASE_METHOD(Lesson, "three clean rounds of a loop raise the tempo")
{
    auto& tempo = Window::find<QComboBox>(window, "Tempo");
    window.press(", , ,");
    const int slow = tempo.currentIndex();
    window.trigger("rightHand");
    window.transport().loopOverBars({7, 9});
    CHECK(window.transport().loop() ==
          TimeSpan{window.document().piece().bars[1].start, window.document().piece().bars[2].start});
    window.trigger("followMe");
    window.trigger("speedUp");
    play({67, 69, 71, 72, 67, 69, 71, 72});
    CHECK(window.statusBar()->currentMessage() == "Clean rounds in a row: 2");
    CHECK(tempo.currentIndex() == slow);
    play({67, 69, 71, 72});
    CHECK(tempo.currentIndex() == slow + 1);
}

TEST_CASE("the other hand plays an introduction that is its own, and then waits")
{
    const Piece piece = readMusicXml(pianoXml("r*2 E4 F4 & C3 G3 C3 G3")).piece;
    Accompanist left(piece, Hand::Left);
    std::vector<int> heard;
    QObject::connect(&left, &Accompanist::message, [&](const MidiMessage& message) {
        if (message.pressesKey())
            heard.push_back(message.first);
    });
    left.introduce({0, 2}, 0.1);
    REQUIRE(waitUntil([&] { return heard.size() == 2; }));
    QTest::qWait(200);
    CHECK(heard == std::vector{48, 55});
}

TEST_CASE("playback has the beats for the metronome, with a pickup counted from its end")
{
    Window window;
    Score score = rightHand("G4 r C5 r D5 r E5 r C5");
    score.piece.tempi = {{0, 120}};
    score.piece.bars = {{0, "0", 3, 4}, {0.5, "1", 3, 4}, {2, "2", 3, 4}};
    window.open(score, "a.pollex");
    std::string beats;
    QObject::connect(&window.playing().player(), &Player::beat, [&](bool opensBar) { beats += opensBar ? '!' : '.'; });
    window.press("Space");
    REQUIRE(waitUntil([&] { return window.transport().mode() == Transport::Mode::Editing; }));
    CHECK(beats == ".!..!");
}
