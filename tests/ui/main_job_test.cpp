#include "core/formats/formats.h"
#include "core/support/files.h"
#include "tests/support/catch.h"
#include "tests/support/data.h"
#include "tests/support/window.h"
#include "ui/document/opening.h"
#include "ui/document/qt_text.h"
#include "ui/roll/roll_pointer.h"

#include <QApplication>
#include <QMimeData>
#include <QTreeWidget>
#include <QWheelEvent>

using namespace pollex;
using namespace pollex::test;

namespace {

int pixelsOf(RollView& view, const QColor& colour)
{
    const QImage picture = view.viewport()->grab(view.rollGeometry().body().toRect()).toImage();
    int count = 0;
    for (int y = 0; y < picture.height(); ++y)
        for (int x = 0; x < picture.width(); ++x)
            count += picture.pixel(x, y) == colour.rgb() ? 1 : 0;
    return count;
}

} // namespace

TEST_CASE("open, pin, undo, export and reopen")
{
    Window window;
    window.trigger(GENERATE("showBoth", "showRoll"));
    saveScore(toPath(window.path("scale.txt")), rightHand("C4 D4 E4 F4 G4 A4 B4 C5"));
    window.answerFile(window.path("scale.txt"));
    window.press("Ctrl+O");
    CHECK(window.working() == "1 2 3 1 2 3 4 5");

    window.click(4);
    window.press("1");
    CHECK(window.pins() == "- - - - 1 - - -");
    CHECK(window.working() == "1 2 3 4 1 2 3 4");
    CHECK(window.roll().highlighted() == std::vector<std::size_t>{3, 5, 6, 7});
    CHECK(window.isWindowModified());
    window.press("Ctrl+Z");
    CHECK(window.working() == "1 2 3 1 2 3 4 5");
    CHECK_FALSE(window.isWindowModified());

    window.answerFile(window.path("out"));
    window.press("Ctrl+Y Ctrl+E"); // The export must not take the suggestions from before the redo.
    REQUIRE(window.files().open(window.path("out.txt")));
    CHECK(window.pins() == "1 2 3 4 1 2 3 4");
    CHECK(window.document().content().references.at(0).fingering == window.document().content().pins);
}

TEST_CASE("switching the model during a run shows the last model's result only")
{
    Window window;
    Random random(1);
    const Score score = randomPiece(random, 3000);
    window.open(score);
    std::vector<Fingering> shown;
    QObject::connect(&window.document(), &Document::workingChanged,
                     [&] { shown.push_back(window.document().working()); });
    Window::choose(window, "Model", "LSTM");
    CHECK(window.document().isEstimating());
    CHECK(countMarked(window.document().working()) == 0);
    Window::choose(window, "Model", "1st-order HMM");
    window.settle();
    REQUIRE(shown.size() == 1);
    CHECK((shown[0] == suggest(model("hmm1"), window.document().piece())));
}

TEST_CASE("the other fingerings of a PIG piece become references, with match rates")
{
    Window window;
    saveScore(toPath(window.path("001-2_fingering.txt")), rightHand("C4:1 D4:2 E4:3 F4:4"));
    saveScore(toPath(window.path("002-2_fingering.txt")), rightHand("G4:1"));
    writeFileAtomically(toPath(window.path("001-3_fingering.txt")), "broken");
    window.open(rightHand("C4:2 D4:3 E4:4 F4:4"), "001-1_fingering.txt");
    REQUIRE(window.document().content().references.size() == 2);
    CHECK(window.banner().text().contains("001-3_fingering.txt"));

    const auto& rates = Window::find<QTreeWidget>(window, "Match rates");
    CHECK(rates.topLevelItem(1)->text(1) == "62.5");
    Editor(window.document()).showReference(1, false);
    window.settle();
    CHECK(rates.topLevelItem(1)->text(1) == "100.0");
}

TEST_CASE("every sample opens with model-labelled references, and each view shows both models")
{
    Window window;
    for (const std::string& name : sampleNames()) {
        window.files().showSample(name);
        window.settle();
        CHECK(window.document().analysis().findings.empty());
        CHECK(window.document().content().references.at(2).name == "Model-labelled C");
    }
    window.trigger("studyLayout");
    window.files().showSample(sampleNames().front());
    window.settle();
    for (const char* choice : {"keyboardAxis", "barLanes", "darkTheme", "staffAxis", "circleLanes", "systemTheme"}) {
        window.trigger(choice);
        QApplication::processEvents();
        const Theme theme = Theme::of(window.roll().palette());
        for (const QColor& colour : {theme.note.right, theme.note.left, theme.selectedModel, theme.comparedModel})
            CHECK(pixelsOf(window.roll(), colour) > 20);
    }
    window.trigger("noLanes");
    CHECK(pixelsOf(window.roll(), Theme::light().selectedModel) == 0);
}

TEST_CASE("the wheel zooms about the pointer, and scrolls")
{
    Window window;
    Random random(1);
    window.open(randomPiece(random, 400));
    const auto turn = [&](int angle, Qt::KeyboardModifiers modifiers) {
        QWheelEvent event({500, 200}, {}, {}, {0, angle}, {}, modifiers, Qt::NoScrollPhase, false);
        QApplication::sendEvent(window.roll().viewport(), &event);
        return window.roll().rollGeometry();
    };
    const Geometry before = turn(-1200, {});
    CHECK(before.timeAt(Geometry::gutter) > 1);
    const Geometry after = turn(240, Qt::ControlModifier);
    CHECK(after.pixelsPerSecond() > 1.5 * before.pixelsPerSecond());
    CHECK(after.timeAt(500) == Approx(before.timeAt(500)));
}

TEST_CASE("a dropped file opens, and its name stays plain text")
{
    Window window;
    const QString name = QSysInfo::productType() == "windows" ? "&lt;x" : "<b>x"; // It allows no "<" in a name.
    saveScore(toPath(window.path(name + ".mid")), rightHand("C#4:2 E4"));
    QMimeData data;
    data.setUrls({QUrl::fromLocalFile(window.path(name + ".mid"))});
    QDragEnterEvent enter({300, 300}, Qt::CopyAction, &data, {}, {});
    QDropEvent drop({300, 300}, Qt::CopyAction, &data, {}, {});
    QApplication::sendEvent(&window, &enter);
    QApplication::sendEvent(&window, &drop);
    REQUIRE(waitUntil([&] { return window.pins() == "2 -"; }));
    const QString tip =
        window.findChild<RollPointer*>()->tipAt(window.roll().rollGeometry().head(window.document().notes(), 0));
    CHECK(tip.startsWith("C♯4 · Right hand"));
    CHECK(asRichText(tip).contains(name.toHtmlEscaped() + ": 2"));
}

TEST_CASE("a bad file is explained and leaves the open piece")
{
    Window window;
    window.open(rightHand("C4:1"));
    writeFileAtomically(toPath(window.path("bad.txt")), "0 0 1 C4 64 80 0 1\n1 1 2 H4 64 80 0 1\n");
    CHECK_FALSE(window.files().open(window.path("bad.txt")));
    CHECK_THAT(window.lastMessage.toStdString(), containing("bad.txt: line 2") && containing("not a pitch"));
    CHECK(window.pins() == "1");
}

TEST_CASE("a MIDI file with more than a piano offers its tracks")
{
    Window window;
    window.onDialog([](QDialog& dialog) {
        Window::find<QTreeWidget>(dialog, "Tracks").topLevelItem(0)->setCheckState(0, Qt::Checked);
        dialog.accept();
    });
    REQUIRE(window.files().open(pathToQt(fixturePath("violin.mid"))));
    CHECK(window.document().notes().size() == 2);
    CHECK(window.banner().text().contains("names no hands"));
}
