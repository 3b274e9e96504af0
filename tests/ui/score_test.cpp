// With the real engraver.
#include "tests/support/catch.h"

#include "core/formats/formats.h"
#include "core/support/files.h"
#include "tests/support/pieces.h"
#include "tests/support/sandbox.h"
#include "tests/support/scores.h"
#include "tests/support/window.h"
#include "ui/document/editor.h"
#include "ui/document/qt_text.h"
#include "ui/score/score_view.h"

#include <QApplication>
#include <QLabel>
#include <QScopeGuard>
#include <QTest>

using namespace pollex;
using namespace pollex::test;

namespace {

class ScoreWindow : public Window {
public:
    QRectF head(std::size_t note)
    {
        const auto [system, box] = engraved().headOf(note).value();
        return score().transform().mapRect(box.translated(engraved().shiftOf(system)));
    }

    QRectF label(std::size_t note, Label::Kind kind = Label::Kind::Digit)
    {
        const std::size_t system = engraved().headOf(note)->first;
        for (const Label& each : engraved().systems()[system].labels)
            if (each.note == note && each.kind == kind)
                return score().transform().mapRect(each.box.translated(engraved().shiftOf(system)));
        return {};
    }

    void clickOn(const QRectF& box, Qt::KeyboardModifiers modifiers = {})
    {
        QTest::mouseClick(score().viewport(), Qt::LeftButton, modifiers, box.center().toPoint());
    }

    QImage picture(const QRectF& box) { return score().viewport()->grab(box.toAlignedRect()).toImage(); }

    QString notice()
    {
        const QLabel& line = find<QLabel>(*this, "About the score");
        return line.isHidden() ? QString() : line.text();
    }
};

} // namespace

TEST_CASE("a head or a digit of the score is clicked, and a typed digit is painted with no new layout")
{
    ScoreWindow window;
    window.openXml(pianoXml("C5 D5 E5~ E5^ & C3*4"));
    window.clickOn(window.head(2));
    CHECK(window.document().selection().notes() == std::vector<std::size_t>{2});
    CHECK(window.score().hasFocus());

    const QImage before = window.picture(window.label(2));
    window.press("5");
    CHECK_FALSE(window.score().isEngraving());
    CHECK(window.pins() == "- - 5 -");
    CHECK(window.picture(window.label(2)) != before);

    window.clickOn(window.label(0));
    window.clickOn(window.head(3), Qt::ShiftModifier);
    CHECK(window.document().selection().notes() == std::vector<std::size_t>{0, 2, 3});
    window.press("Esc Right Right 4 - 1 Ctrl+Z Ctrl+Z Ctrl+Z");
    CHECK(window.pins() == "- - - -");
}

TEST_CASE("digits stand in pitch order on their hand's side, and can be flipped, hidden and saved so")
{
    ScoreWindow window;
    window.openXml(pianoXml("F4+G4+B4 s2 A3 & C3+D3+F3*2"));
    for (const std::size_t lowest : {0U, 3U}) {
        CHECK(window.label(lowest).top() > window.label(lowest + 1).bottom());
        CHECK(window.label(lowest + 1).top() > window.label(lowest + 2).bottom());
    }
    CHECK(window.label(0).bottom() < window.head(2).top());
    CHECK(window.label(5).top() > window.head(3).bottom());
    CHECK(window.label(6, Label::Kind::Hand).bottom() < window.head(6).top());

    window.clickOn(window.head(0));
    window.press("I P");
    CHECK(window.label(0).top() > window.head(0).bottom());
    REQUIRE(window.files().saveProject(window.path("a.pollex")));
    CHECK(loadScore(toPath(window.path("a.pollex"))).digits.at(0) == DigitChoice{DigitChoice::Print::Never, true});
    window.press("Ctrl+Z Ctrl+Z");
    CHECK(window.label(0).bottom() < window.head(2).top());
}

TEST_CASE("the score reflows, shows comments, and keeps the cursor and the selection in view")
{
    ScoreWindow window;
    std::string bars = "C5 D5 E5 F5 & C3*4";
    for (int bar = 0; bar < 40; ++bar)
        bars += " | G5 F5 E5 D5 & G2*4";
    window.openXml(pianoXml(bars));
    const std::size_t systems = window.engraved().systems().size();
    window.score().zoom(1.6);
    CHECK(window.engraved().systems().size() > systems);
    CHECK(window.score().transform().mapRect(window.engraved().frameOf(0)).width() ==
          Approx(window.score().viewport()->width()));

    const QRectF viewport = window.score().viewport()->rect();
    window.transport().seek(100);
    CHECK(viewport.intersects(window.head(125)));
    window.document().selection().select({5});
    CHECK(viewport.contains(window.head(5)));
    Editor(window.document()).addComment("Sing <this> & that");
    CHECK_FALSE(window.label(5, Label::Kind::Comment).isEmpty());
}

TEST_CASE("a piece that keeps to a beat opens with both views; free playing stays a roll, and says why")
{
    {
        Window fresh;
        fresh.open(rightHand("C4 D4 E4 F4"));
        CHECK((fresh.views().score().isVisible() && fresh.roll().isVisible()));
        fresh.trigger("showScore");
    }
    CHECK(Window(true).roll().isHidden());

    ScoreWindow window;
    window.open(bothHandsOf("C5 D5 E5 F5", "C3*4"), "a.mid");
    CHECK_FALSE(window.label(0).isEmpty());
    Random random(1);
    Score free = rightHand("C4 D4 E4 F4 G4 A4 B4 C5 B4 A4 G4 F4 E4 D4 C4 D4 E4 F4 G4 A4");
    for (Note& note : free.piece.notes)
        note.onset += random.uniform(0, 0.2);
    window.open(free);
    CHECK(window.score().isHidden());
    CHECK(window.notice().contains("does not keep to a beat"));
}

#ifndef _WIN32 // A shell script stands in for Node.js.
TEST_CASE("an engraver that is missing, dies or hangs is told of, and the roll goes on")
{
    const auto [script, told] = GENERATE(table<std::string, QString>({{"", "Node.js"},
                                                                      {"echo 3; exit 1", "broke off"},
                                                                      {"echo 1; echo '<svg'", "damaged"},
                                                                      {"exec sleep 60", "does not answer"}}));
    ScoreWindow window;
    const auto restore = qScopeGuard([] {
        qunsetenv("POLLEX_NODE");
        qunsetenv("POLLEX_ENGRAVER_SECONDS");
    });
    qputenv("POLLEX_NODE", window.path("node").toLocal8Bit());
    qputenv("POLLEX_ENGRAVER_SECONDS", script.starts_with("exec") ? "1" : "60");
    if (!script.empty()) {
        writeFileAtomically(toPath(window.path("node")), "#!/bin/sh\n" + script + '\n');
        std::filesystem::permissions(toPath(window.path("node")), std::filesystem::perms::owner_all);
    }
    window.trigger("showScore");
    window.openXml(pianoXml("C5 D5"));
    window.press("Right 3");
    REQUIRE(waitUntil([&] { return !window.notice().isEmpty(); }));
    CHECK(window.notice().contains(told));
    CHECK(window.roll().isVisible());
    window.press("4");
    CHECK(window.pins() == "3 4");
}
#endif
