#include "core/formats/musicxml/musicxml.h"
#include "core/support/files.h"
#include "tests/support/catch.h"
#include "tests/support/scores.h"
#include "tests/support/window.h"
#include "ui/document/editor.h"
#include "ui/document/qt_text.h"
#include "ui/export/score_pages.h"
#include "ui/panels/dialogs/print_dialog.h"
#include "ui/settings/pupils.h"
#ifndef _WIN32
#include "tests/support/empty_home.h"
#endif

#include <QComboBox>
#include <QInputDialog>
#include <QLineEdit>
#include <QPushButton>
#include <QTest>

using namespace pollex;
using namespace pollex::test;

namespace {

void chooseForPupil(Window& window, const QString& name)
{
    QMenu& menu = window.files().pupils().menu();
    emit menu.aboutToShow();
    const QList<QAction*> actions = menu.actions();
    const auto found = std::ranges::find(actions, name, &QAction::text);
    REQUIRE(found != actions.end());
    (*found)->trigger();
    window.settle();
}

void clickButton(QWidget& parent, const QString& text)
{
    const QList<QPushButton*> buttons = parent.findChildren<QPushButton*>();
    const auto found = std::ranges::find(buttons, text, &QPushButton::text);
    REQUIRE(found != buttons.end());
    (*found)->click();
}

const PupilProfile anna{"Anna", HandSize(9), {.named = NamedNotes::All, .staff = StaffSize::Child}};

} // namespace

TEST_CASE("a pupil is typed once, and gets a version of any piece with the teacher's pins")
{
    {
        Window window;
        window.onDialog([](QDialog& dialog) {
            QTest::keyClicks(&Window::find<QLineEdit>(dialog, "Name"), "Anna B.");
            Window::choose(dialog, "Hand size", "Child (sixth)");
            Window::choose(dialog, "Note names", "Beside all notes");
            clickButton(dialog, "&Add");
            dialog.accept();
        });
        window.trigger("pupils");
    }
    Window window(true);
    REQUIRE(storedPupils(window.settings()) ==
            std::vector<PupilProfile>{{"Anna B.", HandSize(9), {.named = NamedNotes::All}}});
    window.openXml(pianoXml("C4:1 D4:2 E4 F4 | C4+C5*4"));
    Editor(window.document()).pin({4}, Finger::Thumb);
    Editor(window.document()).pin({5}, Finger::Little);
    const std::string pins = window.pins();
    chooseForPupil(window, "Anna B.");
    CHECK(window.document().content().pupil == "Anna B.");
    CHECK(window.document().handSize() == HandSize(9));
    CHECK(window.pins() == pins);
    CHECK(window.document().selection().notes() == std::vector<std::size_t>{4, 5});
    CHECK(window.banner().text().contains("out of Anna B.'s reach"));
    chooseForPupil(window, "Anna B.");
    CHECK(window.document().content().versions.size() == 2);
    window.press("Ctrl+Z");
    CHECK(window.document().content().versions.empty());
}

TEST_CASE("a pupil's version starts from the teacher's, and opens whole on another computer")
{
    const QTemporaryDir folder;
    {
        Window window;
        storePupils(window.settings(), {{"Ben"}, anna});
        window.openXml(pianoXml("C4:1 D4 E4 F4"));
        const std::string pins = window.pins();
        chooseForPupil(window, "Ben");
        Editor(window.document()).pin({1}, Finger::Middle);
        chooseForPupil(window, "Anna");
        CHECK(window.pins() == pins);
        REQUIRE(window.files().saveProject(folder.filePath("a.pollex")));
    }
    Window window;
    REQUIRE(storedPupils(window.settings()).empty());
    REQUIRE(window.files().open(folder.filePath("a.pollex")));
    CHECK(window.document().handSize() == anna.handSize);
    CHECK(window.document().settings().foreign.empty());
    window.onDialog([](QDialog& dialog) {
        CHECK(Window::find<QComboBox>(dialog, "Staff size").currentText() == "Large print for children");
        Window::choose(dialog, "Staff size", "Large");
        dialog.reject();
    });
    window.trigger("print");
    CHECK(window.document().settings().pupils.at("Anna").staff == StaffSize::Large);
    CHECK(window.document().settings().print->staff == StaffSize::Usual);
}

TEST_CASE("one print has the pages of several pupils, each in their own way")
{
    Window window;
    window.openXml(pianoXml("C4:1 D4 E4 F4 | C4+C5*4"));
    Editor(window.document()).pin({4}, Finger::Thumb);
    Editor(window.document()).pin({5}, Finger::Little);
    PrintDialog dialog(window.document(), {anna, {"Ben"}, {"Clara"}});
    for (QAction* tick : Window::find<QPushButton>(dialog, "Print instead for").menu()->actions().first(2))
        tick->trigger();
    REQUIRE(waitUntil([&] { return dialog.printout() != nullptr; }));
    CHECK(dialog.printout()->pageCount() == 2);
    CHECK(dialog.printout()->warning() == "pins out of Anna's reach: 2");
    REQUIRE(dialog.exportTo(window.path("a.pdf")));
    const auto page = [&](const char* number) {
        return outputOf("pdftotext", {"-f", number, "-l", number, window.path("a.pdf"), "-"});
    };
    CHECK_THAT(page("1"), containing("Anna") && containing("D"));
    CHECK_THAT(page("2"), containing("Ben") && !containing("D"));
    CHECK(window.document().content().versions.empty());
}

TEST_CASE("Enter does not close the print dialog while it is making the pages")
{
    Window window;
    window.openXml(pianoXml("C4 D4 E4 F4"));
    PrintDialog dialog(window.document());
    dialog.show();
    REQUIRE(dialog.printout() == nullptr);
    QTest::keyClick(&Window::find<QLineEdit>(dialog, "Title"), Qt::Key_Return);
    CHECK(dialog.isVisible());
}

TEST_CASE("a print can keep the file's line and page breaks")
{
    Score score =
        readMusicXml(pianoXml("C4*4 | D4*4 | <print_new-system='yes'/> E4*4 | <print_new-page='yes'/> F4*4 | G4*4"));
    ModelShelf shelf;
    CHECK(ScorePages(score, {}, shelf, {}).systems().size() == 1);
    const ScorePages pages(score, {{.keepsBreaks = true}}, shelf, {});
    std::vector<std::size_t> heads;
    for (const ScoreSystem& system : pages.systems())
        heads.push_back(system.heads.size());
    CHECK(heads == std::vector<std::size_t>{2, 1, 2});
    CHECK(pages.pageCount() == 2);
}

#ifndef _WIN32

TEST_CASE("what is saved in MuseScore is offered as an update")
{
    Window window;
    EmptyHome home;
    // It converts by copying, and as an editor it saves a changed score by renaming.
    writeFileAtomically(home.home.path() / "changed", pianoXml("G4*4 | C4 D4 E4 F#4 | G4 A4 B4 C5"));
    home.install("path/mscore", R"(if [ "$1" = -f ]; then cp "$last" "$out"; exit; fi
        sleep 0.3; cp "$HOME/changed" "$1.temp"; mv "$1.temp" "$1")");
    window.openXml(pianoXml("C4 D4 E4 F4 | G4 A4 B4 C5"));
    Editor(window.document()).pin({1}, Finger::Ring);
    window.trigger("editScore");
    REQUIRE(waitUntil([&] { return window.banner().text().contains("has been saved"); }));
    CHECK(window.document().notes().size() == 8);
    clickButton(window.banner(), "Update from It");
    CHECK(pitchesOf(window.document().piece(), Hand::Right) == "G4 C4 D4 E4 F#4 G4 A4 B4 C5");
    CHECK(window.document().content().pins[2].finger() == Finger::Ring);
}

TEST_CASE("a scan's movements become files, and the one that is chosen opens")
{
    Window window;
    EmptyHome home;
    writeFileAtomically(home.home.path() / "1", pianoXml("C4*4"));
    writeFileAtomically(home.home.path() / "2", pianoXml("D4*4"));
    home.install("path/audiveris", R"(for n in 1 2; do cp "$HOME/$n" "$4/score.mvt$n.xml"; done)");
    writeFileAtomically(toPath(window.path("Sonatina.pdf")), "%PDF-1.4");
    writeFileAtomically(toPath(window.path("Sonatina, movement 1.musicxml")), "the teacher's own");
    window.onDialog([](QDialog& dialog) {
        auto& input = dynamic_cast<QInputDialog&>(dialog);
        input.setTextValue(input.comboBoxItems().at(1));
        dialog.accept();
    });
    REQUIRE(window.files().open(window.path("Sonatina.pdf")));
    CHECK(pitchesOf(window.document().piece(), Hand::Right) == "D4");
    CHECK_THAT(window.banner().text().toStdString(),
               containing("need checking") && containing("Sonatina, movement 2.musicxml"));
    CHECK(readFile(toPath(window.path("Sonatina, movement 1.musicxml"))) == "the teacher's own");
    CHECK(readFile(toPath(window.path("Sonatina, movement 1 2.musicxml"))) == pianoXml("C4*4"));
}

#endif
