#include "core/formats/formats.h"
#include "core/formats/musicxml/musicxml.h"
#include "core/library.h"
#include "tests/support/catch.h"
#include "tests/support/data.h"
#include "tests/support/scores.h"
#include "tests/support/window.h"
#include "ui/document/opening.h"
#include "ui/document/qt_text.h"
#include "ui/view/note_description.h"

using namespace pollex;
using namespace pollex::test;

namespace {

std::string namesIn(std::span<const ScoreSystem> systems)
{
    std::map<std::size_t, QString> names;
    for (const ScoreSystem& system : systems)
        for (const Label& label : system.labels)
            if (label.kind == Label::Kind::Name)
                names[label.note] = label.text;
    QStringList all;
    for (const auto& [note, name] : names)
        all << name;
    return all.join(' ').toStdString();
}

} // namespace

TEST_CASE("notes are named as each country does")
{
    const auto named = [](Naming naming, std::string_view pitches) {
        return sentenceText(pitches, naming).toStdString();
    };
    CHECK(named(Naming::German, "B3 Bb3 Bbb3 B#3 Eb4 Ab4 Abb4 Ebb4 F#4 F##4 Cb5 Db5 E#4 A#4") ==
          "H3 B3 Heses3 His3 Es4 As4 Ases4 Eses4 Fis4 Fisis4 Ces5 Des5 Eis4 Ais4");
    CHECK(named(Naming::Solfege, "C4 D4 Eb4 F#4 G4 A4 B4") == "do4 re4 mi♭4 fa♯4 sol4 la4 si4");
    CHECK(named(Naming::Letters, "A stretch from Bb3 to C#5, in bar 4.") == "A stretch from B♭3 to C♯5, in bar 4.");
}

TEST_CASE("the score and the panels use the names that the user chooses")
{
    Window window;
    window.openXml(pianoXml("B4 F#4~ F#4^ Bb4 & Eb3*4"));
    CHECK(namesIn(window.engraved().systems()).empty());
    window.trigger("germanNames");
    window.trigger("nameAll");
    CHECK(namesIn(window.engraved().systems()) == "H Es Fis B");
    CHECK(noteHeading(window.document(), 0).startsWith("H4"));
    window.trigger("nameLeft");
    window.trigger("solfegeNames");
    CHECK(namesIn(window.engraved().systems()) == "mi♭");
}

TEST_CASE("no name touches a digit or another name", "[pages-data]")
{
    const std::vector<std::filesystem::path> files = dataFiles("musicxml-wild");
    std::size_t names = 0;
    std::size_t near = 0;
    for (std::size_t place = 0; place < files.size(); place += 20) {
        Score score;
        try {
            score = loadScore(files[place]);
        } catch (const Error&) { // Some are not for piano.
            continue;
        }
        score.fingering = suggest(loadModel("hmm1"), score.piece, score.fingering);
        const TimeSpan opening{0, score.piece.bars[std::min<std::size_t>(12, score.piece.bars.size() - 1)].start};
        for (const ScoreSystem& system :
             systemsOf(score, {.range = opening, .names = {Naming::Solfege, NamedNotes::All}})) {
            for (const Label& name : system.labels) {
                if (name.kind != Label::Kind::Name)
                    continue;
                INFO(files[place] << " " << score.piece.notes[name.note].onset);
                CHECK(std::ranges::count_if(system.labels,
                                            [&](const Label& other) { return other.box.intersects(name.box); }) == 1);
                const QRectF head = std::ranges::find(system.heads, name.note, &ScoreSystem::Head::note)->box;
                near +=
                    head.adjusted(-2 * staffSpace, -2 * staffSpace, 2 * staffSpace, 2 * staffSpace).intersects(name.box)
                        ? 1
                        : 0;
                ++names;
            }
        }
    }
    REQUIRE(names > 1000);
    CHECK(double(near) / double(names) > 0.98);
}
