#include "tests/support/catch.h"
#include "tests/support/window.h"
#include "ui/midi/port_list.h"
#include "ui/panels/overview.h"

#include <QApplication>
#include <QLabel>

using namespace pollex;
using namespace pollex::test;

TEST_CASE("listening interrupts following, and a take ends both")
{
    using enum Transport::Mode;
    Window window;
    window.open(rightHand("C4*400 D4"));
    const auto after = [&](const char* keys) {
        window.press(keys);
        return window.transport().mode();
    };
    CHECK(after("F") == Following);
    CHECK(after("Space") == Playing);
    CHECK(after("Space") == Following);
    CHECK(after("Space Ctrl+R") == Recording);
    CHECK_FALSE(window.playing().player().isPlaying());
    CHECK(after("Space F") == Recording);
    CHECK(after("Ctrl+R") == Editing);
    CHECK_FALSE(window.findChild<QAction*>("waitForMe")->isChecked());
}

TEST_CASE("during a take the window speaks of the take, and the staff keeps its size")
{
    Window window;
    window.trigger("showRoll");
    window.open(rightHand("C4 D4 E4 F4 G4"), "before.txt");
    const QLabel& counts = Window::find<QLabel>(window, "Counts");
    auto* overview = window.findChild<Overview*>();
    const QImage ofPiece = overview->grab().toImage();
    const double rowHeight = window.roll().rollGeometry().rowHeight();

    window.press("Ctrl+R");
    CHECK_FALSE(window.windowTitle().contains("before"));
    CHECK(counts.text().contains("starts at the first key"));
    const QImage ofNothing = overview->grab().toImage();
    CHECK(ofNothing != ofPiece);
    for (const std::uint8_t key : {60, 64, 67})
        window.recording().recorder()->receive({{midiClock() + (key - 60) * 0.1, 0x90, key, 80}});
    CHECK(counts.text().contains("Notes: 3"));
    CHECK_FALSE(counts.text().contains("first key"));
    CHECK(overview->grab().toImage() != ofNothing);
    REQUIRE(waitUntil([&] { return !window.banner().text().isEmpty(); })); // That no keyboard is there.
    window.banner().hide();
    QApplication::processEvents();
    CHECK(window.roll().rollGeometry().rowHeight() == rowHeight);

    window.recording().recorder()->receive({{midiClock() + 1, 0x90, 105, 80}});
    const Geometry geometry = window.roll().rollGeometry();
    CHECK(geometry.yOf(Pitch::fromKey(105)) > geometry.roll().top());
}

TEST_CASE("two keyboards of one name are told apart, and keep their names")
{
    PortList ports("ALSA");
    ports.update({"Piano 20:0", "Piano 24:0"});
    CHECK(ports.names() == QStringList{"ALSA: Piano", "ALSA: Piano (2)"});
    ports.update({"Piano 24:0"});
    CHECK(ports.names() == QStringList{"ALSA: Piano (2)"});
    CHECK(choosePort(ports.names(), "ALSA: Piano").isEmpty());
    CHECK(choosePort(ports.names(), "piano") == "ALSA: Piano (2)");
    ports.update({"Piano 24:0", "Piano 28:0"});
    CHECK(ports.find("ALSA: Piano").value().address == "Piano 28:0");
    ports.update({"Keys", "Keys"});
    CHECK(ports.find("ALSA: Keys (2)").value().twin == 1);
}

TEST_CASE("what comes through several MIDI systems is put in order of time")
{
    Inbox inbox(2);
    for (const int time : {1, 2, 3, 4})
        inbox.queue(time % 2).push({double(time)});
    CHECK(std::ranges::equal(inbox.takeAll(), std::array{1.0, 2.0, 3.0, 4.0}, {}, &MidiMessage::time));
}

TEST_CASE("a keyboard on Windows keeps its name when the one before it is unplugged")
{
    PortList ports("MIDI");
    ports.update({withoutPlace("Pad 0", 0), withoutPlace("Piano 1 1", 1)});
    const auto before = ports.find("MIDI: Piano 1");
    REQUIRE(before);
    ports.update({withoutPlace("Piano 1 0", 0)});
    CHECK(ports.find("MIDI: Piano 1") == before);
}
