#include "core/support/files.h"
#include "tests/support/catch.h"
#include "tests/support/rhythms.h"
#include "tests/support/steady_pupil.h"
#include "tests/support/window.h"
#include "ui/document/qt_text.h"
#include "ui/panels/docks/rhythm_panel.h"

#include <QAbstractButton>
#include <QComboBox>
#include <QDockWidget>
#include <QSpinBox>

using namespace pollex;
using namespace pollex::test;

namespace {

void openPlayed(Window& window, std::span<const PlayedNote> notes)
{
    writeFileAtomically(toPath(window.path("played.mid")), recordedMidi(notes));
    window.files().open(window.path("played.mid"));
    window.settle();
}

void pressButton(Window& window, const QString& name)
{
    Window::find<QAbstractButton>(window, name).click();
}

} // namespace

TEST_CASE("the Rhythm panel shows what was found, and each change is one undo step that keeps the pins")
{
    Window window;
    Random random(1);
    openPlayed(window, playSteadily(minuetWithPickup(), 96, 0.02, random));
    RhythmPanel& panel = *window.findChild<RhythmPanel*>();
    CHECK(Window::find<QComboBox>(panel, "Metre").currentText() == "3/4");
    CHECK(Window::find<QComboBox>(panel, "Pickup").currentText() == "A quarter");
    CHECK(Window::find<QSpinBox>(panel, "Tempo").value() == Approx(96).margin(5));
    window.press("Right 2");
    const std::string pins = window.pins();
    const Piece found = window.document().piece();
    const auto lastHead = [&] { return window.engraved().systems().back().heads.size(); };
    const std::size_t heads = lastHead();

    pressButton(window, "Double Tempo");
    CHECK(Window::find<QSpinBox>(panel, "Tempo").value() == Approx(192).margin(10));
    CHECK(window.document().undoStack().count() == 2);
    Window::choose(panel, "Metre", "2/4");
    Window::choose(panel, "Pickup", "None");
    Window::choose(panel, "Shortest note", "Eighth");
    CHECK(window.document().piece().bars.size() == 47);
    CHECK(window.engraved().systems().size() > 1);
    window.document().selection().select({20});
    pressButton(window, "A Bar Starts Here");
    const Piece& piece = window.document().piece();
    CHECK(piece.bars[barAt(piece.bars, piece.notes[20].beat())].start == Approx(piece.notes[20].beat()).margin(0.002));
    CHECK(window.pins() == pins);

    while (window.document().undoStack().index() > 1)
        window.press("Ctrl+Z");
    CHECK(window.document().piece() == found);
    CHECK(lastHead() == heads);
}

TEST_CASE("free playing stays a roll until the user has it written down, and a score has no Rhythm panel")
{
    Window window;
    Random random(1);
    std::vector<PlayedNote> played;
    for (double time = 1; played.size() < 60; time += random.logUniform(0.12, 1.2))
        played.push_back({time, time + 0.1, random.between(60, 80)});
    openPlayed(window, played);
    CHECK(window.score().isHidden());
    pressButton(window, "Write It Down");
    CHECK_FALSE(window.engraved().systems().empty());
    window.press("Ctrl+Z");
    CHECK(window.score().isHidden());

    window.open(rightHand("C4 D4 E4"), "a.musicxml");
    CHECK(window.findChild<QDockWidget*>("rhythmDock")->isHidden());
}
