#include "tests/support/catch.h"

#include "core/formats/formats.h"
#include "core/formats/musicxml/musicxml.h"
#include "core/formats/musicxml/write/words.h"
#include "core/support/files.h"
#include "tests/support/pieces.h"
#include "tests/support/sandbox.h"
#include "tests/support/scores.h"
#include "ui/document/model_shelf.h"
#include "ui/document/opening.h"
#include "ui/document/qt_text.h"
#include "ui/export/pictures.h"
#include "ui/export/score_pages.h"

#include <QXmlStreamReader>

using namespace pollex;
using namespace pollex::test;

namespace {

struct Word {
    QString text;
    QPointF middle;
};

/// As another program reads them out of a PDF.
std::vector<Word> wordsOfPdf(const QString& file)
{
    std::vector<Word> words;
    for (QXmlStreamReader xml(QByteArray::fromStdString(outputOf("pdftotext", {"-bbox", file, "-"}))); !xml.atEnd();) {
        if (xml.readNext() != QXmlStreamReader::StartElement || xml.name() != u"word")
            continue;
        const auto at = [&](const char* name) { return xml.attributes().value(name).toDouble(); };
        const QPointF middle((at("xMin") + at("xMax")) / 2, (at("yMin") + at("yMax")) / 2);
        words.push_back({xml.readElementText(), middle});
    }
    return words;
}

std::vector<Word> printed(const Score& score, const PrintChoices& choices)
{
    ModelShelf shelf;
    const QTemporaryDir folder;
    exportPrintout(*makePrintout(score, {choices}, shelf, {}), folder.filePath("a.pdf"));
    return wordsOfPdf(folder.filePath("a.pdf"));
}

std::string textOf(const std::vector<Word>& words)
{
    QStringList texts;
    for (const Word& word : words)
        texts << word.text;
    return texts.join(' ').toStdString();
}

std::size_t digitsOn(const Score& score, const PrintChoices& choices)
{
    ModelShelf shelf;
    std::size_t digits = 0;
    for (const ScorePages pages(score, {choices}, shelf, {}); const ScoreSystem& system : pages.systems())
        digits += static_cast<std::size_t>(std::ranges::count(system.labels, Label::Kind::Digit, &Label::kind));
    return digits;
}

} // namespace

TEST_CASE("the digits of a PDF are text, each at its note")
{
    Score score = readScore(pianoXml("C5:1 E5:3 G5:4 C6:2 & C3*2:5 G3*2:1"));
    score.fingering[3].append({Hand::Right, Finger::Little});
    std::vector<Word> words = printed(score, {});
    REQUIRE(words.size() == 6);
    std::ranges::sort(words, {}, [](const Word& word) { return word.middle.y(); });
    const std::span<Word> right = std::span(words).first(4);
    const std::span<Word> left = std::span(words).last(2);
    for (const std::span<Word> hand : {right, left})
        std::ranges::sort(hand, {}, [](const Word& word) { return word.middle.x(); });
    CHECK(textOf(words) == "1 3 4-5 2 5 1");
    CHECK(left[0].middle.x() == Approx(right[0].middle.x()).margin(2));
    CHECK(left[1].middle.x() == Approx(right[2].middle.x()).margin(2));
    CHECK(left[0].middle.y() > right[0].middle.y() + 50);
    CHECK_THAT(textOf(printed(score, {.view = PrintedView::Roll})), containing("4-5"));
}

TEST_CASE("a page has its heading, and comments at their place or as footnotes, whatever their characters")
{
    Score score = readScore(pianoXml("C5 D5 | E5 F5"));
    score.comments = {{{2, 3}, {}, "<b>Élan</b> & ]]> %1"}};
    score.pupil = "For <Zoë>";
    CHECK_THAT(textOf(printed(score, {.title = "A <i>&amp; B", .composer = "Анна"})),
               containing("A <i>&amp; B") && containing("Анна") && containing("For <Zoë>") &&
                   containing("<b>Élan</b> & ]]> %1"));
    score.pupil.clear();
    const std::vector<Word> footnoted = printed(score, {.comments = PrintedComments::Footnotes});
    CHECK(textOf(footnoted) == "A) A) <b>Élan</b> & ]]> %1");
    CHECK(footnoted.back().middle.y() > 750);
    CHECK(printed(score, {.comments = PrintedComments::None}).empty());
}

TEST_CASE("a page has all fingers, the essential ones, those and the pins, or none")
{
    Score score = openSample(sampleNames().front());
    std::vector<Pin> pins(score.piece.notes.size());
    const Fingering all = suggest(score);
    std::copy_n(all.begin(), 30, pins.begin());
    score.setWorking(all, pins);
    const std::size_t essential = digitsOn(score, {.fingers = PrintedFingers::Essential});
    CHECK(digitsOn(score, {}) == all.size());
    CHECK(digitsOn(score, {.fingers = PrintedFingers::Blanks}) == all.size());
    CHECK(digitsOn(score, {.fingers = PrintedFingers::EssentialBlanks}) == essential);
    CHECK((essential > 0 && essential < all.size() / 2));
    CHECK(digitsOn(score, {.fingers = PrintedFingers::EssentialAndPins}) > essential + 10);
    CHECK(digitsOn(score, {.fingers = PrintedFingers::None}) == 0);
    score.digits.assign(all.size(), {DigitChoice::Print::Never});
    score.digits[7].print = DigitChoice::Print::Always;
    CHECK(digitsOn(score, {.fingers = PrintedFingers::Essential}) == 1);
}

TEST_CASE("an excerpt for one hand has its staff alone, with the clef and key that are in force")
{
    const auto excerpt = [](const std::string& signs) {
        ModelShelf shelf;
        const Score score = readScore(pianoXml(signs + "C5:1 & C3:5 | D5:2 & G3:1 | E5:3 & E3:3"));
        return ScorePages(score, {{.hands = PrintedHands::Left}, TimeSpan{1, 2}}, shelf, {}).systems().at(0);
    };
    const ScoreSystem plain = excerpt("");
    REQUIRE(plain.heads.size() == 1);
    CHECK(plain.staffEdges.size() == 1);
    CHECK(plain.labels.at(0).text == "1");
    CHECK(plain.heads[0].box.center().y() ==
          Approx(plain.staves.top() + staffSpace / 2).margin(20)); // G3 in the bass clef.
    CHECK(excerpt("<attributes><key><fifths>-3</fifths></key></attributes> ").shapes.size() == plain.shapes.size() + 3);
}

TEST_CASE("comments and the other hand's passages go into MusicXML as words, once")
{
    Score score = readScore(pianoXml("E4 s2 B3 C4 s1 E4 & E2*4"));
    score.fingering = suggest(score);
    score.comments = {{{0, 1}, {}, "Soft & <slow>"}};
    const std::string written = writeMusicXml(withWordsInSource(score));
    CHECK_THAT(written, containing(">r.h.</words>") && containing(">Soft &amp; &lt;slow&gt;</words>"));
    Score back = readScore(written);
    CHECK(outline(back) == outline(score));
    back.comments = score.comments;
    CHECK(writeMusicXml(withWordsInSource(back)) == written);
}

TEST_CASE("the program exports an engraved score with no display", "[cli]")
{
    const QTemporaryDir folder;
    writeFileAtomically(toPath(folder.filePath("a.musicxml")), pianoXml("C5 D5 E5 F5 G5"));
    const auto run = [&](const QStringList& options) {
        QProcess program;
        program.setWorkingDirectory(folder.path());
        program.start(programPath("pollex"), QStringList{"a.musicxml"} + options);
        program.waitForFinished(60'000);
        return program.exitCode();
    };
    REQUIRE(run({"--view", "score", "--export", "all.pdf"}) == 0);
    CHECK_THAT(textOf(wordsOfPdf(folder.filePath("all.pdf"))), containing("1") && containing("5"));
    REQUIRE(run({"--view", "score", "--fingers", "blank", "--export", "blank.pdf"}) == 0);
    CHECK(textOf(wordsOfPdf(folder.filePath("blank.pdf"))) == "a");
    CHECK(run({"--view", "tablature", "--export", "a.png"}) == 2);
}

TEST_CASE("a file with no accidentals, note values or clefs is engraved with them")
{
    const auto shapesOf = [](const std::string& xml) {
        ModelShelf shelf;
        return ScorePages(readScore(xml), {}, shelf, {}).systems().at(0).shapes.size();
    };
    const std::string whole = pianoXml("F4 G4*3 & F3*4");
    std::string bare = whole;
    for (const auto& [opening, closing] :
         {std::pair<std::string, std::string>("<type>", "</type>"), {"<clef", "</clef>"}, {"<dot", "/>"}})
        for (std::size_t at = 0; (at = bare.find(opening)) != std::string::npos;)
            bare.erase(at, bare.find(closing, at) + closing.size() - at);
    CHECK(shapesOf(bare) == shapesOf(whole));
    CHECK(shapesOf(pianoXml("F#4 G4*3 & F3*4")) == shapesOf(whole) + 1);
}
