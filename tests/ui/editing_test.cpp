#include "core/formats/formats.h"
#include "tests/support/catch.h"
#include "tests/support/window.h"
#include "ui/document/qt_text.h"
#include "ui/panels/finger_bar.h"
#include "ui/panels/overview.h"

#include <QGuiApplication>
#include <QInputDialog>
#include <QListWidget>
#include <QProgressBar>
#include <QPushButton>
#include <QTest>
#include <QTextBrowser>
#include <QTreeWidget>

using namespace pollex;
using namespace pollex::test;

TEST_CASE("typing digits fingers a scale, a chord and a substitution")
{
    Window window;
    window.open(rightHand("C4 D4 E4 F4 G4 A4 B4 C5 G4+C4+E4 F4 G4"));
    window.press("Right 1 2 3 1 2 3 4 5 1 2 4 3 - 1 2");
    CHECK(window.pins() == "1 2 3 1 2 3 4 5 4 1 2 3-1 2");
    CHECK(window.document().undoStack().undoText() == "Pin Finger 2");
    window.press("Left Del");
    CHECK(window.pins() == "1 2 3 1 2 3 4 5 4 1 2 - 2");
}

TEST_CASE("keys move through notes, chords and hands")
{
    Window window;
    window.open(bothHandsOf("C5+E5 D5 G4+B4", "C3 r G3"));
    const auto after = [&](const char* keys) {
        window.press(keys);
        return window.document().notes()[window.document().selection().current().value()].pitch.name();
    };
    CHECK(after("Right") == "C5");
    CHECK(after("Up") == "E5");
    CHECK(after("Down N") == "D5");
    CHECK(after("End Down") == "G4");
    CHECK(after("H") == "G3");
    CHECK(after("Left") == "C3");
    CHECK(after("H Shift+Right Shift+Right") == "G4");
    CHECK(window.document().selection().notes().size() == 5);
    CHECK(window.keyboard().keys().size() == 2);
}

TEST_CASE("the mouse selects by click, range and band")
{
    Window window;
    window.trigger(GENERATE("showScore", "showRoll"));
    window.open(rightHand("C4 D4 E4 F4 G4 A4"));
    using Notes = std::vector<std::size_t>;
    window.click(1);
    window.click(3, Qt::ShiftModifier);
    window.click(2, Qt::ControlModifier);
    CHECK(window.document().selection().notes() == Notes{1, 3});
    window.drag(window.headOf(2) + QPoint(-10, 30), window.headOf(4) + QPoint(8, -20));
    CHECK(window.document().selection().notes() == Notes{2, 3, 4});
    window.press("A");
    CHECK(countMarked(window.document().content().pins) == 3);
}

TEST_CASE("the mouse drags a finger in its lane")
{
    Window window;
    window.trigger("showRoll");
    window.open(rightHand("C4 D4 E4 F4 G4 A4"));
    const Geometry geometry = window.roll().rollGeometry();
    const auto at = [&](Finger finger) {
        return QPointF(geometry.xAt(0), geometry.yOf(Hand::Right, finger)).toPoint();
    };
    window.drag(at(window.document().working()[0].finger()), at(Finger::Ring));
    CHECK(window.pins().starts_with("4 - "));
}

TEST_CASE("a passage is taken from a reference and applied to its repeats")
{
    Window window;
    window.open(rightHand("C4 D4 E4 G4 C5 D5 E5"));
    Editor(window.document()).addReferences({{"Teacher", fingeringOf("3 4 5 1 0 0 0")}});
    window.settle();
    window.press("G");
    CHECK(window.document().selection().current() == 0);
    window.press("Shift+Right Shift+Right T R");
    CHECK(window.pins() == "3 4 5 - 3 4 5");
    window.press("Ctrl+Z");
    CHECK(window.pins() == "3 4 5 - - - -");
}

TEST_CASE("notes move to the other hand and stay there, or are deleted")
{
    Window window;
    window.open(bothHandsOf("C5:1 D5 E5", "C3 G3"));
    window.click(0);
    window.press("X");
    window.trigger("separate");
    CHECK(window.document().notes()[0].hand == Hand::Left);
    window.settle();
    CHECK(window.document().working()[0].hand() == Hand::Left);
    window.press("Ctrl+Del");
    CHECK(window.document().notes().size() == 4);
    CHECK(window.document().content().references[0].fingering.size() == 4);
}

TEST_CASE("the inspector shows probabilities, and an alternative is tried and accepted by keyboard")
{
    Window window;
    window.open(rightHand("C4 E4 D4 F4 E4"));
    const std::string before = window.working();
    window.click(2);
    double total = 0;
    for (int finger = 1; finger <= 5; ++finger)
        total += 100 * Window::find<FingerBar>(window, QString("Probability of finger %1").arg(finger)).probability();
    CHECK(total == Approx(100).margin(2));

    auto& list = Window::find<QListWidget>(window, "Alternative fingerings");
    REQUIRE(waitUntil([&] { return list.count() == 5; }));
    CHECK(list.item(0)->text().toStdString() == before);
    const std::string second = list.item(1)->text().toStdString();
    window.press("V Down Return");
    CHECK(window.pins() == second);
    CHECK(window.score().hasFocus());
}

TEST_CASE("doubtful and unplayable places can be gone to")
{
    Window window;
    Random random(2);
    window.open(randomPiece(random, 300, 0.1));
    window.press("D");
    CHECK(window.document().isDoubtful(window.document().selection().current().value()));

    auto& list = Window::find<QListView>(window, "Unplayable places");
    REQUIRE(list.model()->rowCount() > 0);
    CHECK(list.model()->index(0, 0).data().toString().contains("hand"));
    emit list.clicked(list.model()->index(0, 0));
    CHECK(window.document().selection().current() == window.document().analysis().findings[0].note);

    auto* overview = window.findChild<Overview*>();
    QTest::mouseClick(overview, Qt::LeftButton, {}, {overview->width() - 3, 10});
    CHECK(window.roll().timeInView().end > window.roll().extent().end);
}

TEST_CASE("what is a stretch for a child is listed, and can be gone to")
{
    Window window;
    window.open(rightHand("C4 r E4+C5"));
    auto& list = Window::find<QListView>(window, "Unplayable places");
    CHECK(list.model()->rowCount() == 0);
    Window::choose(window, "Hand size", "Young child (fifth)");
    REQUIRE(waitUntil([&] { return list.model()->rowCount() == 1; }));
    CHECK(list.model()->index(0, 0).data().toString().endsWith("E4 to C5 is a stretch for the right hand."));
    emit list.clicked(list.model()->index(0, 0));
    CHECK(window.document().selection().notes() == std::vector<std::size_t>{1, 2});
}

TEST_CASE("any sequence of edits undoes to the start and redoes to its end")
{
    const auto seed = GENERATE(range(0U, 8U));
    CAPTURE(seed);
    Random random(seed);
    Window window;
    Score score = randomPiece(random, 40, 0.3);
    const std::vector<Pin> pins = score.fingering;
    score.references = {{"Other", suggest(score, "chord")}};
    score.setWorking(suggest(score, "hmm1"), pins);
    window.open(score, "piece.pollex");
    Document& document = window.document();
    const Content start = document.content();
    const std::string shown = window.working();

    const QStringList keys =
        QString(
            "1 2 3 4 5 - Del A T R X Ctrl+Del Shift+Del Right Left Up H N Shift+Right Shift+Right D U F5 Ctrl+Z Ctrl+Y")
            .split(' ');
    for (int step = 0; step < 80; ++step) {
        window.press(keys[qsizetype(random.below(std::size_t(keys.size())))]);
        if (random.chance(0.05))
            Editor(document).addComment("Remark");
        if (random.chance(0.3))
            window.settle();
    }
    const Content end = document.content();
    const int steps = document.undoStack().index();
    REQUIRE(steps > 5);
    document.undoStack().setIndex(0);
    CHECK(document.content() == start);
    CHECK(window.working() == shown);
    document.undoStack().setIndex(steps);
    CHECK(document.content() == end);
}

TEST_CASE("in a long piece the notes near an edit come first, and then the exact whole")
{
    Window window;
    Random random(1);
    window.open(randomPiece(random, 9000));
    int results = 0;
    QObject::connect(&window.document(), &Document::workingChanged, [&] { ++results; });
    Editor(window.document()).pin({4000}, Finger::Ring);
    window.settle();
    CHECK(results == 2);
    CHECK((window.document().working() ==
           suggest(model("crf"), window.document().piece(), window.document().content().pins)));
}

TEST_CASE("a model is learned in the background, can be cancelled, and joins the list")
{
    Window window;
    window.open(rightHand("G4 A4 B4 A4 G4"));
    saveScore(toPath(window.path("mine.txt")), rightHand("C4:2 D4:3 E4:4 D4:3 C4:2 r r F4:2 G4:3 A4:4 G4:3 F4:2"));
    const std::size_t bundled = ModelShelf::entries(window.settings().modelFiles.get()).size();
    window.models().train("crf", {}, {window.path("mine.txt")}, "Slow");
    window.findChild<QPushButton*>("cancelTraining")->click();
    CHECK_FALSE(window.models().isTraining());

    window.answerFile(window.path("mine.txt"));
    window.trigger("learn");
    REQUIRE(waitUntil([&] { return !window.models().isTraining(); }));
    CHECK(ModelShelf::entries(window.settings().modelFiles.get()).size() == bundled + 1);
    Window::choose(window, "Model", "My style");
    CHECK(window.working() == "2 3 4 3 2");

    window.answerFile(window.path(""));
    window.onDialog([](QDialog& dialog) {
        dynamic_cast<QInputDialog&>(dialog).setTextValue("Chord HMM");
        dialog.accept();
    });
    window.trigger("train");
    REQUIRE(waitUntil([&] { return !window.models().isTraining(); }));
    CHECK(window.document()
              .shelf()
              .model(ModelShelf::entries(window.settings().modelFiles.get()).back().choice)
              ->kind() == "chord-hmm");
    CHECK_FALSE(window.models().load(window.path("mine.txt")));
}

TEST_CASE("the references' agreement is shown, and the shortcut sheet lists the keys")
{
    Window window;
    window.open(rightHand("C4:1 D4:2 E4:3 F4:4"));
    Editor(window.document()).addReferences({{"Pupil", fingeringOf("1 2 3 1")}});
    QString text;
    window.onDialog([&](QDialog& dialog) {
        text = Window::find<QTreeWidget>(dialog, "Notes on which a group agrees").topLevelItem(0)->text(1);
        dialog.reject();
    });
    window.trigger("agreement");
    CHECK(text == "75.0%");
    for (const auto& [action, part] : {std::pair("shortcuts", "Next Doubtful Finger"), {"about", "Mutopia Project"}}) {
        window.onDialog([&](QDialog& dialog) {
            text = dialog.findChild<QTextBrowser*>()->toPlainText();
            dialog.reject();
        });
        window.trigger(action);
        CHECK(text.contains(part));
    }
}

TEST_CASE("the number row pins on layouts where its digits need Shift")
{
    Window window;
    window.open(rightHand("C4 D4 E4 F4 G4"));
    window.press("Right");
    // From 1 to 5, on AZERTY and on Czech keyboards; X11 and Wayland number those keys from 10, and Windows from 2.
    const QString row = GENERATE(QString("&é\"'("), QString("+ěščř"));
    for (quint32 code = QGuiApplication::platformName() == "windows" ? 2 : 10; const QChar character : row) {
        QKeyEvent press(QEvent::KeyPress, character.toUpper().unicode(), Qt::NoModifier, code++, 0, 0, character);
        QApplication::sendEvent(window.focusWidget(), &press);
    }
    CHECK(window.pins() == "1 2 3 4 5");
}

TEST_CASE("deleting the notes that are playing stops the playing")
{
    Window window;
    window.open(rightHand("C4*200 E4*200"));
    window.press("Space");
    REQUIRE(waitUntil([&] { return window.keyboard().keys().size() == 2; }));
    window.press("Ctrl+A Ctrl+Del");
    CHECK(window.transport().mode() == Transport::Mode::Editing);
    CHECK(window.keyboard().keys().empty());
    window.press("Ctrl+Z");
    CHECK(window.document().notes().size() == 2);
}
