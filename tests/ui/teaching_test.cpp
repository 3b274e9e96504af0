#include "core/support/files.h"
#include "tests/support/catch.h"
#include "tests/support/scores.h"
#include "tests/support/window.h"
#include "ui/document/opening.h"
#include "ui/document/qt_text.h"
#include "ui/export/pictures.h"
#include "ui/export/roll_pages.h"
#include "ui/panels/dialogs/print_dialog.h"

#include <QApplication>
#include <QInputDialog>
#include <QListWidget>
#ifdef QT_SVG_LIB
#include <QSvgRenderer>
#endif

using namespace pollex;
using namespace pollex::test;

namespace {

int darkPixels(const RollPages& printout)
{
    QImage page(printout.pageSize(0).toSize(), QImage::Format_RGB32);
    QPainter painter(&page);
    printout.paintPage(painter, 0);
    int count = 0;
    for (int y = 0; y < page.height(); ++y)
        for (int x = 0; x < page.width(); ++x)
            count += (page.pixel(x, y) & 0xFFFFFF) == 0 ? 1 : 0;
    return count;
}

} // namespace

TEST_CASE("a teacher comments a passage and exports a printout")
{
    Window window;
    window.files().showSample(sampleNames().at(1));
    window.onDialog([](QDialog& dialog) {
        dynamic_cast<QInputDialog&>(dialog).setTextValue("Keep the <wrist> & arm still");
        dialog.accept();
    });
    window.press("Right Shift+Right Shift+Right C Esc");
    REQUIRE(window.document().content().comments.size() == 1);
    CHECK_FALSE(window.document().content().comments[0].key);

    for (const QString& filter : pictureFilters()) {
        const QString name = "page." + filter.first(3).toLower();
        window.onDialog([&](QDialog& dialog) {
            Window::choose(dialog, "Fingers", "Essential only");
            Window::choose(dialog, "Paper", "Letter");
            window.answerFile(window.path(name));
            if (waitUntil([&] { return dynamic_cast<PrintDialog&>(dialog).printout() != nullptr; }))
                emit dynamic_cast<PrintDialog&>(dialog).exportRequested();
        });
        window.press("Ctrl+P");
    }
#ifdef QT_SVG_LIB
    CHECK(QSvgRenderer(window.path("page.svg")).isValid());
    CHECK_THAT(readFile(toPath(window.path("page.svg"))),
               containing("Keep the &lt;wrist&gt; &amp; arm still") && containing("Mozart"));
#endif
    CHECK_THAT(outputOf("pdfinfo", {window.path("page.pdf")}), containing("612 x 792 pts (letter)"));
    CHECK_THAT(outputOf("pdftotext", {window.path("page.pdf"), "-"}), containing("Keep the <wrist> & arm still"));
    CHECK(QImage(window.path("page.png")).size() == QSize(2040, 2640));
    CHECK(window.document().settings().print->fingers == PrintedFingers::Essential);
}

TEST_CASE("a printout prints all fingers, the essential ones or none, of the chosen hands and range")
{
    ModelShelf shelf;
    Score score = openSample(sampleNames().front());
    score.fingering = suggest(score);
    const auto ink = [&](const PrintOptions& options) { return darkPixels(RollPages(score, options, shelf, {})); };
    const int all = ink({});
    const int essential = ink({{.fingers = PrintedFingers::Essential}});
    const int blanks = ink({{.fingers = PrintedFingers::Blanks}});
    CHECK(all > 1.5 * essential);
    CHECK(essential > 3 * blanks);
    CHECK(ink({{.hands = PrintedHands::Left}}) < 0.6 * all);
    CHECK(ink({.range = TimeSpan{0, 3}}) < 0.2 * all);
}

#ifdef QT_SVG_LIB
TEST_CASE("a long piece fills several pages, and any title gives valid SVG")
{
    ModelShelf shelf;
    Random random(1);
    const RollPages printout(randomPiece(random, 500, 1), {{.title = "A <b> & c"}}, shelf, {});
    REQUIRE(printout.pageCount() > 1);
    const QTemporaryDir folder;
    exportPrintout(printout, folder.filePath("a.svg"));
    CHECK(QSvgRenderer(folder.filePath("a-2.svg")).isValid());
    CHECK_THAT(readFile(toPath(folder.filePath("a.svg"))), containing("<title>A &lt;b&gt; &amp; c</title>"));
}
#endif

TEST_CASE("without sound the cursor still runs, with keys and fingers, and the window says why")
{
    Window window;
    window.open(bothHandsOf("C5*2 r E5*2 r G5*2", "C3*2 r E3*2 r G3*2"));
    std::vector<int> struck;
    QObject::connect(&window.playing().player(), &Player::message, [&](const MidiMessage& message) {
        if (message.pressesKey())
            struck.push_back(message.first);
    });
    window.trigger("rightHand");
    window.press("Right Shift+Right L Space");
    REQUIRE(waitUntil([&] { return struck.size() == 3; }));
    CHECK(struck == std::vector{72, 76, 72});
#ifndef _WIN32
    CHECK(window.banner().text().contains("SoundFont"));
#endif
    REQUIRE(waitUntil([&] { return window.keyboard().keys().size() == 1 && window.keyboard().keys()[0].key == 76; }));
    CHECK(window.keyboard().keys()[0].touch == window.document().working()[2]);
    CHECK(window.transport().cursor() >= 0.5);
    window.press("Space");
    CHECK(window.transport().notesDown().empty());
}

#ifndef _WIN32 // Its synthesiser is the system's.
TEST_CASE("the built-in piano sounds")
{
    const QByteArray silent = qgetenv("POLLEX_SOUNDFONT");
    qunsetenv("POLLEX_SOUNDFONT");
    Synth synth(false);
    qputenv("POLLEX_SOUNDFONT", silent);
    REQUIRE(synth.problem().toStdString().empty());
    CHECK(std::ranges::max(synth.render(4096)) < 1e-4);
    synth.send({0, 0x90, 60, 90});
    CHECK(std::ranges::max(synth.render(4096)) > 0.02);
}
#endif

TEST_CASE("a changed printout choice is unsaved work, and a look at the preview is not")
{
    Window window;
    window.open(rightHand("C4 D4"), "lesson.pollex");
    window.trigger("print");
    CHECK_FALSE(window.isWindowModified());
    window.onDialog([](QDialog& dialog) {
        Window::choose(dialog, "Fingers", "Essential only");
        dialog.reject();
    });
    window.trigger("print");
    CHECK(window.isWindowModified());
}

TEST_CASE("a new exercise is a score with its fingers pinned, where a drag across lines selects by time")
{
    Window window;
    window.onDialog([](QDialog& dialog) {
        for (const int row : {2, 4, 6})
            Window::find<QListWidget>(dialog, "Keys").item(row)->setCheckState(Qt::Checked);
        dialog.accept();
    });
    window.trigger("showScore");
    window.trigger("newExercise");
    window.settle();
    CHECK(countMarked(window.document().content().pins) == 4 * 30);
    const ScoreLayout& layout = window.engraved();
    REQUIRE(layout.systems().size() > 1);
    const auto pointAt = [&](std::size_t system, double share) {
        const QRectF frame = layout.frameOf(system);
        return window.score().transform().map(QPointF(frame.width() * share, frame.top() + 2)).toPoint();
    };
    window.drag(pointAt(0, 0.8), pointAt(1, 0.3));
    const std::vector<std::size_t>& selected = window.document().selection().notes();
    REQUIRE(selected.size() > 2);
    CHECK(selected.size() == selected.back() - selected.front() + 1);
    CHECK(selected.size() < 60);

    emit window.score().customContextMenuRequested({});
    QStringList offered;
    for (const QAction* action : QApplication::activePopupWidget()->actions())
        offered << action->objectName();
    QApplication::activePopupWidget()->close();
    CHECK((offered.contains("unpin") && !offered.contains("accept") && !offered.contains("delete")));
}

TEST_CASE("an update from the score lists what has no place, and is one undo step")
{
    Window window;
    window.openXml(pianoXml("C4 D4 E4 F4 | G4 E4 C4 G4 | A4 F4 D4 B3"));
    window.press("Right 2 3 4 5 1");
    const std::string before = window.pins();
    writeFileAtomically(toPath(window.path("new.musicxml")), pianoXml("G3*4 | C4 D4 E4 F4 | A4 F4 D4 B3"));
    for (const auto answer : {QMessageBox::Cancel, QMessageBox::Ok}) {
        CHECK(window.pins() == before);
        window.answerFile(window.path("new.musicxml"));
        window.answer(answer);
        window.trigger("update");
        CHECK(window.lastMessage.contains("no place in the changed score: 1"));
    }
    window.settle();
    CHECK(window.pins() == "- 2 3 4 5 - - - -");
    CHECK(window.engraved().headOf(8));
    window.press("Ctrl+Z");
    window.settle();
    CHECK(window.pins() == before);
    CHECK(window.engraved().headOf(11));
}
