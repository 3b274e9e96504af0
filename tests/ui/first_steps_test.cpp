#include "core/formats/formats.h"
#include "core/support/files.h"
#include "tests/support/catch.h"
#include "tests/support/pieces.h"
#include "tests/support/sandbox.h"
#include "tests/support/scores.h"
#include "tests/support/window.h"
#include "ui/document/qt_text.h"
#include "ui/panels/dialogs/print_dialog.h"
#include "ui/panels/finger_bar.h"
#include "ui/settings/project_choices.h"

#include <QApplication>
#include <QDir>
#include <QDockWidget>
#include <QFileDialog>
#include <QInputDialog>
#include <QLabel>
#include <QListWidget>
#include <QProgressBar>
#include <QPushButton>
#include <QStatusBar>
#include <QTextBrowser>

using namespace pollex;
using namespace pollex::test;

namespace {

QString proposedName(Window& window, const char* action)
{
    QString name;
    window.onDialog([&](QDialog& dialog) {
        name = dialog.findChild<QLineEdit*>("fileNameEdit")->text();
        dialog.reject();
    });
    window.trigger(action);
    return name;
}

} // namespace

TEST_CASE("the start page offers samples and recent pieces, and the next start comes back to the last")
{
    Window window;
    CHECK_FALSE(window.files().reopenLast());
    window.open(rightHand("C4 D4"), "my_first_tune.mid");
    CHECK(window.windowTitle().startsWith("my first tune"));
    CHECK(Window(true).files().reopenLast());

    window.trigger("startPage");
    CHECK(Window::find<QPushButton>(window, "Play Something").isVisible());
    Window::find<QPushButton>(window, "my first tune").click();
    CHECK(window.roll().isVisible());
    CHECK(window.document().notes().size() == 2);
    window.trigger("startPage");
    Window::find<QPushButton>(window, "Minuet in G").click();
    CHECK(window.document().origin().name == "Petzold: Minuet in G");
}

TEST_CASE("a score opens in the plain layout and a PIG file in the study, with hints on what to do")
{
    Window window;
    const QDockWidget& models = *window.findChild<QDockWidget*>("modelsDock");
    window.open(rightHand("C4 D4"));
    CHECK(models.isVisible());
    window.openXml(pianoXml("C4 D4 E4 F4 | G4 A4 B4 C5"));
    CHECK_FALSE(models.isVisible());
    CHECK_FALSE(window.roll().options().study);

    window.press("3");
    CHECK(window.statusBar()->currentMessage().contains("No note is selected"));
    window.statusBar()->clearMessage();
    window.answerText("2");
    window.press("Ctrl+G");
    CHECK(Window::find<QLabel>(window, "Hint").text().contains("Type 1 to 5"));
    CHECK(window.roll().accessibleDescription().startsWith("G4 · Right hand · Bar 2\nSuggested: 2"));

    CHECK(waitUntil([&] { return Window::find<QLabel>(window, "Reason").text().contains("Next best is"); }));
    Window::find<FingerBar>(window, "Probability of finger 1").click();
    CHECK(window.pins() == "- - - - 1 - - -");
    Window::choose(window, "Digits", "As in an edition");
    window.settle();
    CHECK(fingersOf(window.document().analysis().essential) == "1 - - - 1 - - -");

    window.press("F6");
    CHECK(window.findChild<QDockWidget*>("fingeringDock")->isAncestorOf(window.focusWidget()));
    window.trigger("studyLayout");
    CHECK(models.isVisible());
}

TEST_CASE("versions have their own pins, hand size and comments, and are switched, compared and exported")
{
    Window window;
    window.openXml(pianoXml("C4 E4 G4 C5 | B4 G4 D4 C4"));
    window.press("Right 2");
    window.answerText("Small hand");
    window.trigger("copyVersion");
    Window::choose(window, "Hand size", "Child (sixth)");
    window.press("Home 1");
    window.answerText("Slowly");
    window.trigger("comment");
    Window::choose(window, "Beside it", "Mine");
    const Document& document = window.document();
    CHECK(versionBeside(document.settings().view.beside, document.content().versions)->fingering[0].label() == "2");
    CHECK(proposedName(window, "export") == "piece (Small hand)-fingered.musicxml");

    const auto pupil = [&](const QString& typed) {
        QString shown;
        window.onDialog([&](QDialog& dialog) {
            auto& field = Window::find<QLineEdit>(dialog, "Pupil");
            QTest::keyClicks(&field, typed);
            shown = field.text();
            dialog.reject();
        });
        window.trigger("print");
        return shown;
    };
    CHECK(pupil("Anna") == "Anna");
    Window::choose(window, "Version", "Mine");
    CHECK(pupil({}).isEmpty());
    CHECK(window.pins() == "2 - - - - - - -");
    CHECK(document.handSize() == HandSize::medium());
    CHECK(document.content().comments.empty());
    window.press("End Shift+Del");
    REQUIRE(window.files().saveProject(window.path("both.pollex")));
    REQUIRE(window.files().open(window.path("both.pollex")));
    Score saved = loadScore(toPath(window.path("both.pollex")));
    saved.chooseVersionNamed("Small hand");
    CHECK(saved.pupil == "Anna");
    window.trigger("removeVersion");
    CHECK(window.pins() == "1 - - - - - - -");
    CHECK(document.handSize() == HandSize(9));
    CHECK(document.content().comments.size() == 1);
    window.press("Ctrl+Z");
    CHECK(document.content().versions.size() == 2);
    CHECK(document.handSize() == HandSize::medium());
}

TEST_CASE("names are proposed whole, and what has no score exports as MIDI")
{
    Window window;
    window.open(rightHand("C4 D4"), "Sonatina Op. 36.mid");
    CHECK(proposedName(window, "save") == "Sonatina Op. 36.pollex");
    CHECK(proposedName(window, "export") == "Sonatina Op. 36-fingered.mid");
}

TEST_CASE("the fingering of a long piece can be cancelled, and taken up again")
{
    Window window;
    Random random(1);
    window.document().reset(randomPiece(random, 3000), {"long"});
    Window::find<QPushButton>(window, "Cancel fingering").click();
    CHECK_FALSE(window.document().isEstimating());
    CHECK(window.banner().text().contains("cancelled"));
    window.banner().findChild<QPushButton*>()->click();
    window.settle();
    CHECK(countMarked(window.document().working()) == window.document().notes().size());
    CHECK(Window::find<QProgressBar>(window, "Fingering the piece").value() > 50);
}

TEST_CASE("the manual opens offline, and each of its links leads to a page and a heading")
{
    Window window;
    window.trigger("manual");
    auto& contents = Window::find<QListWidget>(window, "Contents");
    auto& text = Window::find<QTextBrowser>(window, "Manual");
    CHECK(contents.count() == QDir(":/manual/docs").entryList({"*.md"}).size());
    for (int page = 0; page < contents.count(); ++page) {
        contents.setCurrentRow(page);
        const QUrl source = text.source();
        for (const QRegularExpressionMatch& link :
             QRegularExpression(R"re(href="([^":]+)")re").globalMatch(text.toHtml())) {
            CAPTURE(source.toString().toStdString(), link.captured(1).toStdString());
            const QUrl target = source.resolved(link.captured(1));
            CHECK(QFile::exists(':' + target.path()));
            text.setSource(target);
            CHECK((!target.hasFragment() || text.textCursor().position() > 0));
        }
    }
}

TEST_CASE("the window can be as small as a laptop's screen at a scale of 2")
{
    Window window;
    window.openXml(pianoXml("C4 D4"));
    window.trigger("showScore");
    window.trigger(GENERATE("plainLayout", "studyLayout"));
    CHECK(waitUntil([&] { return QRect(0, 0, 944, 492).contains(QRect({}, window.minimumSizeHint())); }, 10'000));
}

TEST_CASE("references of one name are told apart by their folders")
{
    Window window;
    window.open(rightHand("C4 D4"));
    QStringList files;
    for (const QString folder : {"Anna", "Ben"}) {
        QDir().mkdir(window.path(folder));
        files << window.path(folder + "/study.txt");
        saveScore(toPath(files.back()), rightHand("C4:1 D4:2"));
    }
    REQUIRE(window.files().addReferences(files));
    CHECK(window.document().content().references.at(0).name == "Anna/study");
    CHECK(window.document().content().references.at(1).name == "Ben/study");
}
