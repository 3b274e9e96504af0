// What the window of earlier releases stored. The READMEs in tests/fixtures/ say how those files were made.
#include "tests/support/catch.h"
#include "tests/support/data.h"
#include "tests/support/window.h"
#include "ui/document/qt_text.h"

#include <QComboBox>
#include <QDockWidget>
#include <QGuiApplication>
#include <QInputDialog>
#include <QLineEdit>
#include <QSettings>
#include <QSplitter>
#include <QStandardPaths>

using namespace pollex;
using namespace pollex::test;

namespace {

/// Qt takes up a window's size only on a screen about as wide as the one that it was saved on.
bool hasScreenOfFixtures()
{
    return QGuiApplication::platformName() == "offscreen";
}

void takeSettingsOf(const std::string& release, const QTemporaryDir& home)
{
    Sandbox::clear();
    QFile::copy(pathToQt(fixturePath(release + "/models/hmm1.json")), home.filePath("hmm1.json"));
    QFile stored(pathToQt(fixturePath(release + "/pollex.conf")));
    QFile copy(QSettings().fileName());
    QFileInfo(copy).dir().mkpath(".");
    REQUIRE((stored.open(QIODevice::ReadOnly) && copy.open(QIODevice::WriteOnly)));
    copy.write(stored.readAll().replace("/home/pianist", home.path().toUtf8()));
    copy.close();
    QSettings().sync();
}

} // namespace

TEST_CASE("the settings of 0.1 are all taken up")
{
    const QTemporaryDir home;
    takeSettingsOf("0.1", home);

    Window window(true);
    for (const char* action : {"keyboardAxis", "barLanes", "darkTheme", "echo", "splitKeyboard"})
        CHECK(window.findChild<QAction*>(action)->isChecked());
    CHECK(window.roll().options().axis == PitchAxis::Keyboard);
    CHECK(window.keyboard().isHidden());
    CHECK(window.findChild<QDockWidget*>("referencesDock")->isHidden());
    CHECK(window.dockWidgetArea(window.findChild<QDockWidget*>("commentsDock")) == Qt::LeftDockWidgetArea);
    if (hasScreenOfFixtures())
        CHECK(window.height() < 700);
    CHECK(ModelShelf::entries(window.settings().modelFiles.get()).back().title == "hmm1");
    CHECK(window.settings().midiOutput.get() == "ALSA: Digital Piano:Digital Piano MIDI 1");
    CHECK(waitUntil([&] { return window.midi().wantedInput() == MidiSystem::virtualPort; }));
    for (QMenu* menu : window.findChildren<QMenu*>())
        emit menu->aboutToShow();
    CHECK(window.findChild<QAction*>("recent")->text() == home.filePath("ties.pollex"));

    QString split;
    window.onDialog([&](QDialog& dialog) {
        split = dynamic_cast<QInputDialog&>(dialog).textValue();
        dialog.reject();
    });
    window.trigger("splitKeyboard");
    CHECK(split == "G3");
}

TEST_CASE("a project of 0.1 brings back its view, its models and its handout")
{
    Window window;
    REQUIRE(window.files().open(pathToQt(fixturePath("0.1/projects/repeats.pollex"))));
    CHECK(window.roll().options().axis == PitchAxis::Keyboard);
    CHECK(window.roll().options().lanes == LaneMode::Bars);
    CHECK(Window::find<QComboBox>(window, "Compare with").currentText() == "Chord HMM");
    CHECK(window.document().handSize() == HandSize::large());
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

TEST_CASE("the settings of 0.2 are all taken up")
{
    const QTemporaryDir home;
    takeSettingsOf("0.2", home);
    QFile::copy(pathToQt(fixturePath("0.2/projects/lesson.pollex")), home.filePath("lesson.pollex"));

    Window window(true);
    for (const char* action : {"showScore", "keyboardAxis", "noLanes", "darkTheme", "echo", "splitKeyboard", "beside",
                               "words", "studyLayout"})
        CHECK(window.findChild<QAction*>(action)->isChecked());
    CHECK(window.keyboard().isHidden());
    CHECK(window.findChild<QDockWidget*>("referencesDock")->isHidden());
    CHECK(window.dockWidgetArea(window.findChild<QDockWidget*>("practiceDock")) == Qt::LeftDockWidgetArea);
    if (hasScreenOfFixtures())
        CHECK(window.height() < 700);
    const UserSettings& settings = window.settings();
    CHECK(ModelShelf::entries(settings.modelFiles.get()).back().title == "hmm1");
    CHECK(settings.recentFiles.get().value(2) == home.filePath("study.musicxml"));
    CHECK(settings.folder.get() == home.path());
    CHECK(settings.midiOutput.get() == "ALSA: Digital Piano MIDI 1");
    CHECK(settings.midiInput.get() == MidiSystem::virtualPort);
    CHECK(settings.splitKey.get() == 55);
    CHECK(settings.startOverButton.get() == UserSettings::firstController + 67);
    CHECK(settings.beatsPerMinute.get() == 120);
    CHECK(settings.beatsPerBar.get() == 3);
    CHECK(QSplitter(Qt::Vertical).restoreState(settings.splitter.get()));
    REQUIRE(window.files().reopenLast());
    CHECK(window.document().origin().name == "lesson");
}

TEST_CASE("a project of 0.2 brings back its view, its print choices and its trips, also when it is saved again")
{
    Window window;
    REQUIRE(window.files().open(pathToQt(fixturePath("0.2/projects/lesson.pollex"))));
    if (GENERATE(false, true)) {
        REQUIRE(window.files().saveProject(window.path("again.pollex")));
        REQUIRE(window.files().open(window.path("again.pollex")));
    }
    const ProjectChoices& settings = window.document().settings();
    CHECK(settings.compared == "chord");
    CHECK(settings.view == ViewChoices{PitchAxis::Keyboard, LaneMode::Hidden, Density::Beginner, "Mine"});
    CHECK(settings.print == PrintChoices{.title = "Study for Tuesday",
                                         .composer = "Anon.",
                                         .fingers = PrintedFingers::EssentialAndPins,
                                         .density = Density::Sparse,
                                         .hands = PrintedHands::Left,
                                         .comments = PrintedComments::Footnotes,
                                         .trips = true,
                                         .paper = Paper::Letter,
                                         .staff = StaffSize::Child,
                                         .colours = true,
                                         .beside = true,
                                         .axis = PitchAxis::Keyboard,
                                         .lanes = LaneMode::Bars,
                                         .references = false});
    CHECK(settings.foreign.empty());
    CHECK(window.document().content().pupil == "Anna Müller");
    window.settle();
    CHECK(window.document().takes().trips().at(0).hesitations == 3);
    CHECK_FALSE(window.isWindowModified());
}

TEST_CASE("an autosave of 0.2 is recovered with the take that was in progress, and so is a recording")
{
    Window window;
    const auto folder = toPath(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation));
    std::filesystem::create_directories(folder);
    std::filesystem::copy(fixturePath("0.2/recovery"), folder / "recovery");
    window.answer(QMessageBox::Open);
    REQUIRE(window.files().offerRecovery());
    const Document& document = window.document();
    CHECK(document.origin().name == "lesson");
    CHECK(countMarked(document.content().pins) == 4);
    CHECK(document.content().versions.at(2).pupil == "Ben");
    CHECK(document.settings().foreign.empty());
    REQUIRE(document.takes().all().size() == 4);
    CHECK(document.takes().all().back()->notes.size() == 7);

    window.answer(QMessageBox::Open);
    REQUIRE(window.recording().offerRecovery());
    CHECK(document.notes().size() == 9);
}
