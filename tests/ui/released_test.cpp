// What the window of earlier releases stored. tests/fixtures/0.1/README.md says how those files were made.
#include "tests/support/catch.h"
#include "tests/support/data.h"
#include "tests/support/window.h"
#include "ui/document/qt_text.h"

#include <QComboBox>
#include <QDockWidget>
#include <QInputDialog>
#include <QLineEdit>
#include <QSettings>

using namespace pollex;
using namespace pollex::test;

TEST_CASE("the settings of 0.1 are all taken up")
{
    Sandbox::clear();
    const QTemporaryDir home;
    QFile::copy(pathToQt(fixturePath("0.1/models/hmm1.json")), home.filePath("hmm1.json"));
    QFile stored(pathToQt(fixturePath("0.1/pollex.conf")));
    QFile copy(QSettings().fileName());
    QFileInfo(copy).dir().mkpath(".");
    REQUIRE((stored.open(QIODevice::ReadOnly) && copy.open(QIODevice::WriteOnly)));
    copy.write(stored.readAll().replace("/home/pianist", home.path().toUtf8()));
    copy.close();
    QSettings().sync();

    Window window(true);
    for (const char* action : {"axis1", "lanes1", "theme2", "echo", "rule1"})
        CHECK(window.findChild<QAction*>(action)->isChecked());
    CHECK(window.view().options().axis == PitchAxis::Keyboard);
    CHECK(window.keyboard().isHidden());
    CHECK(window.findChild<QDockWidget*>("referencesDock")->isHidden());
    CHECK(window.dockWidgetArea(window.findChild<QDockWidget*>("commentsDock")) == Qt::LeftDockWidgetArea);
    CHECK(window.height() < 700);
    CHECK(ModelShelf::entries().back().title == "hmm1");
    CHECK(window.findChild<Sound*>()->output() == "ALSA: Digital Piano:Digital Piano MIDI 1");
    CHECK(waitUntil([&] { return window.midi().wantedInput() == MidiSystem::virtualPort; }));
    for (QMenu* menu : window.findChildren<QMenu*>())
        emit menu->aboutToShow();
    CHECK(window.findChild<QAction*>("recent")->text() == home.filePath("ties.pollex"));

    QString split;
    window.onDialog([&](QDialog& dialog) {
        split = dynamic_cast<QInputDialog&>(dialog).textValue();
        dialog.reject();
    });
    window.trigger("rule1");
    CHECK(split == "G3");
    window.trigger("theme0");
}

TEST_CASE("a project of 0.1 brings back its view, its models and its handout")
{
    Window window;
    REQUIRE(window.files().open(pathToQt(fixturePath("0.1/projects/repeats.pollex"))));
    CHECK(window.view().options().axis == PitchAxis::Keyboard);
    CHECK(window.view().options().lanes == LaneMode::Bars);
    CHECK(Window::find<QComboBox>(window, "Compare with").currentText() == "Chord HMM");
    CHECK(window.document().settings().handSize == HandSize::large());
    QStringList choices;
    window.onDialog([&](QDialog& dialog) {
        choices << Window::find<QLineEdit>(dialog, "Title").text();
        for (const char* name : {"Fingers", "Hands", "Pitch axis", "Finger lanes", "References", "Comments", "Paper"})
            choices << Window::find<QComboBox>(dialog, name).currentText();
        dialog.reject();
    });
    window.trigger("print");
    CHECK(choices.join('|').toStdString() ==
          "For Tuesday|Essential only|Right|Keyboard|Circles|Left out|Left out|Letter");
    CHECK_FALSE(window.isWindowModified());
}
