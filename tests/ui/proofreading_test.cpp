#include "tests/support/catch.h"

#include "core/formats/formats.h"
#include "core/models/suggester.h"
#include "core/support/files.h"
#include "tests/support/data.h"
#include "tests/support/scores.h"
#include "tests/support/window.h"
#include "ui/document/opening.h"
#include "ui/document/qt_text.h"
#include "ui/score/engraver.h"
#include "ui/score/engraving_plan.h"
#include "ui/score/proof/proofreader.h"

#include <QLabel>
#include <QProcess>
#include <QRegularExpression>
#include <QScopeGuard>
#include <fmt/core.h>

using namespace pollex;
using namespace pollex::test;

namespace {

std::string direction(std::string_view sign, int staff = 1)
{
    return fmt::format("<direction><direction-type>{}</direction-type><staff>{}</staff></direction> ", sign, staff);
}

std::string octaveShift(std::string_view type)
{
    return direction(fmt::format("<octave-shift_type='{}'_size='8'/>", type));
}

std::string pedalLine(std::string_view type)
{
    return direction(fmt::format("<pedal_type='{}'_line='yes'/>", type), 2);
}

std::string lowerClef(char sign)
{
    return fmt::format("<attributes><clef_number='2'><sign>{}</sign><line>{}</line></clef></attributes> ", sign,
                       sign == 'G' ? 2 : 4);
}

std::string keyOfStaff(int staff, int sharps)
{
    return fmt::format("<key_number='{}'><fifths>{}</fifths></key>", staff, sharps);
}

std::string triplet(std::string_view letters)
{
    std::string xml;
    for (std::size_t note = 0; note < 3; ++note)
        xml += fmt::format("<note><pitch><step>{}</step><octave>4</octave></pitch><duration>4</duration><voice>2</"
                           "voice><type>eighth</type><time-modification>"
                           "<actual-notes>3</actual-notes><normal-notes>2</normal-notes></time-modification><staff>1</"
                           "staff><beam>{}</beam><notations>{}</notations></note>",
                           letters[note], std::array{"begin", "continue", "end"}[note],
                           std::array{"<tuplet_type='start'/>", "", "<tuplet_type='stop'/>"}[note]);
    return xml + ' ';
}

constexpr auto backTwoBeats = "<backup><duration>24</duration></backup> ";

/// The first fault of a document that the engraver is given in place of the one that Pollex prepares.
std::optional<PageFault::Kind> faultOf(const EngravingPlan& plan, const std::string& document, const char* format)
{
    QJsonObject options = plan.engraverOptions();
    options["inputFrom"] = format;
    Engraver engraver;
    engraver.load(document, options);
    const std::vector<proof::WrittenBar> music = proof::readWrittenMusic(plan.source());
    proof::Proofreader proofreader(music, plan.bars(), [](HeadId) { return false; });
    while (auto page = engraver.nextPage())
        for (const DrawnSystem& system : readPage(std::move(*page), plan.notes()))
            if (const std::vector<PageFault> faults = proofreader.check(system.signs); !faults.empty())
                return faults.front().kind;
    return proofreader.missingBars().empty() ? std::nullopt : std::optional(PageFault::Kind::MissingNote);
}

std::string withHeadIds(std::string xml)
{
    for (std::size_t at = 0, head = 0; (at = xml.find("<note>", at)) != std::string::npos;)
        xml.insert(at += 5, fmt::format(" id='e{}'", head++));
    return xml;
}

std::string warningOf(const Score& score, const EngravingOptions& options = {})
{
    return describe(faultsOf(systemsOf(score, options))).toStdString();
}

} // namespace

TEST_CASE("the proofreader catches what the engraver makes of a file as it came, and passes the prepared one")
{
    using enum PageFault::Kind;
    const auto [what, bars, fault] = GENERATE(table<std::string, std::string, std::optional<PageFault::Kind>>({
        {"nothing is wrong", "[: C5 D5 E5 F5 & C3*4 | [1 G5*4 1] :] | [2 C5*4 2]", std::nullopt},
        {"an octave sign over two voices",
         octaveShift("down") + "C6*2 D6*2 " + octaveShift("stop") + "& s1 v2 G5*2 A5*2", Pitch},
        {"a clef there and back", "C5*4 & C3 " + lowerClef('G') + "G4*2 " + lowerClef('F') + "G3 & C2*4 | C5*4 & C3*4",
         Pitch},
        {"a key for each staff",
         "C5*4 | <attributes>" + keyOfStaff(1, 2) + keyOfStaff(2, -2) + "</attributes> D5*4 & Bb2*4", Pitch},
        {"a bar-repeat sign on one staff",
         "C5*4 & C3*4 | "
         "<attributes><measure-style_number='2'><measure-repeat_type='start'>1</measure-repeat></measure-style></"
         "attributes> D5*4",
         MissingNote},
        {"a change of pedal",
         pedalLine("start") + "C5*2 " + pedalLine("change") + "D5*2 " + pedalLine("stop") + "| " + pedalLine("start") +
             "E5*2 F5*2 " + pedalLine("stop") + "| " + pedalLine("start") + "G5*2 " + pedalLine("discontinue") + "A5*2",
         Pedal},
        {"voices that take turns",
         "C5*2 " + (backTwoBeats + triplet("CEG")) + triplet("CEG") + "B4*2 " + backTwoBeats + triplet("DFG") +
             triplet("DFG") + "& C3*2 G2*2",
         Alignment},
    }));
    CAPTURE(what);
    const std::string xml = pianoXml(bars);
    const EngravingPlan plan(readScore(xml), {});
    CHECK(faultOf(plan, withHeadIds(xml), "musicxml") == fault);
    CHECK(faultOf(plan, plan.document(plan.bars()), "mei") == std::nullopt);
}

TEST_CASE("the proofreader misses no sign that is taken from a page")
{
    using enum PageFault::Kind;
    const auto [old, fresh, fault] = GENERATE(table<QString, QString, PageFault::Kind>({
        {R"(<accid accid="s"/>)", "", Pitch},
        {R"(sig="1f")", R"(sig="0")", Pitch},
        {"<tie [^>]*>", "", Pitch},
        {"<octave [^>]*>", "", Pitch},
        {R"(left="rptstart")", "", Repeat},
        {R"(right="rptend")", "", Repeat},
        {"</?ending[^>]*>", "", Ending},
        {"<pedal [^>]*>", "", Pedal},
        {R"((<note xml:id="e3"[^>]*/>))", R"(\1\1)", SurplusNote},
    }));
    CAPTURE(old.toStdString());
    const EngravingPlan plan(
        readScore(pianoXml(
            "<attributes><key><fifths>-1</fifths></key></attributes> Bb4*4 | [: ped F#5*4~ up | [1 F#5*4^ 1] :] | [2 " +
            octaveShift("down") + "C7*4 " + octaveShift("stop") + "2]")),
        {});
    CHECK(faultOf(plan, toQt(plan.document(plan.bars())).replace(QRegularExpression(old), fresh).toStdString(),
                  "mei") == fault);
}

TEST_CASE("signs hold by time, and are opened and closed at the ends of a range")
{
    const Score score = readScore(
        pianoXml("<attributes><key><fifths>3</fifths></key></attributes>" + (' ' + octaveShift("down")) +
                 pedalLine("start") + "C#7*4 | F#6*2 <attributes><key><fifths>0</fifths></key></attributes> F6*2 & " +
                 lowerClef('G') + "G4*4 | C7*4 & F4*4 | " + octaveShift("stop") + pedalLine("stop") + "C5*4 & G4*4"));
    CHECK(warningOf(score).empty());
    CHECK(warningOf(score, {.range = TimeSpan{4, 12}}).empty());
    CHECK(warningOf(score, {.hands = {true, false}}).empty());
}

TEST_CASE("a page has no tempo that is only for playback, no white word, no endless tie, and no sign that needs a font")
{
    const Score score = readScore(
        pianoXml(direction("<words>sempre_</words></direction-type><direction-type><dynamics><pp/></dynamics>") +
                 direction("<words_color='#FFFFFF'>unseen</words>") +
                 "C5*4~ | <direction><direction-type><words>54</words></direction-type><sound_tempo='54'/></direction> "
                 "D5*4 | E5*4 | F5*4 | C5*4^"));
    const ScoreSystem system = systemsOf(score).at(0);
    QString words;
    for (const ScoreSystem::Text& text : system.texts)
        words += text.text;
    CHECK(words.trimmed() == "sempre");
    const auto isLongCurve = [&](const ScoreSystem::Shape& shape) {
        return shape.path.elementCount() > 2 && shape.box().width() > system.staves.width() / 3;
    };
    CHECK(std::ranges::none_of(system.shapes, isLongCurve));
    const auto isPianissimo = [](const ScoreSystem::Shape& shape) {
        return shape.transform.type() == QTransform::TxTranslate && shape.path.elementCount() > 60;
    };
    CHECK(std::ranges::count_if(system.shapes, isPianissimo) == 1);
}

#ifndef _WIN32 // A shell script stands in for Node.js.
TEST_CASE("a page that differs is marked and told of, and is printed all the same", "[cli]")
{
    Window window;
    writeFileAtomically(toPath(window.path("node")), R"sh(#!/bin/sh
sed -u 's/loc=\\"6/loc=\\"7/' | "$(command -v node || command -v nodejs)" "$@")sh");
    std::filesystem::permissions(toPath(window.path("node")), std::filesystem::perms::owner_all);
    qputenv("POLLEX_NODE", window.path("node").toLocal8Bit());
    const auto restore = qScopeGuard([] { qunsetenv("POLLEX_NODE"); });

    const std::string xml = pianoXml("C5*4 | D5*4 | E5*4");
    window.openXml(xml);
    const ScoreSystem& system = window.engraved().systems().at(0);
    REQUIRE(system.faults.size() == 1);
    CHECK(system.faults[0].box.contains(system.heads.at(1).box.center()));
    CHECK(Window::find<QLabel>(window, "About the score").text().contains("differs from the file in bar 2"));

    writeFileAtomically(toPath(window.path("a.musicxml")), xml);
    QProcess program;
    program.start(programPath("pollex"),
                  {window.path("a.musicxml"), "--view", "score", "--export", window.path("a.pdf")});
    REQUIRE(program.waitForFinished(60'000));
    CHECK(program.readAllStandardError().contains("differs from the file in bar 2"));
    CHECK(program.exitCode() == 0);
    CHECK(std::filesystem::exists(toPath(window.path("a.pdf"))));
}
#endif

TEST_CASE("a sample of real scores proofreads clean, whole and in part", "[pages-data]")
{
    constexpr std::size_t stride = 29;
    std::vector<std::filesystem::path> files = dataFiles("musicxml-wild");
    std::erase_if(files, [](const std::filesystem::path& file) { return file.extension() != ".mxl"; });
    REQUIRE(files.size() > stride);
    for (std::size_t place = 0; place < files.size(); place += stride) {
        CAPTURE(files[place]);
        const Score score = openPiece(files[place]);
        CHECK(warningOf(score).empty());
        CHECK(warningOf(score, {.range = TimeSpan{score.piece.end() / 4, score.piece.end() / 2}}).empty());
    }
}
