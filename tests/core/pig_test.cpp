#include "core/formats/formats.h"
#include "core/formats/pig.h"
#include "core/support/files.h"
#include "core/support/text.h"
#include "tests/support/catch.h"
#include "tests/support/pieces.h"

#include <regex>

using namespace pollex;
using namespace pollex::test;

namespace {

const std::string clean = "0\t0.500000\t1.000000\tC4\t64\t80\t0\t1\n"
                          "1\t0.500000\t1.500000\tEb3\t64\t80\t1\t-3_-1\n"
                          "2\t1.000000\t1.250000\tF#4\t64\t80\t0\t0\n";

std::string replaced(const std::string& text, const char* pattern, const char* with)
{
    return std::regex_replace(text, std::regex(pattern), with);
}

} // namespace

TEST_CASE("PIG saved in other ordinary ways reads like the clean file")
{
    const std::string variant = GENERATE(
        replaced(clean, "\t", "  "), replaced(clean, "\t", ","), replaced(replaced(clean, "\t", ";"), "\\.", ","),
        replaced(clean, "\\.", ","), replaced(clean, "\n", "\r\n"), replaced(clean, "\n", "\r"),
        replaced(clean, "\n", "\n\n"), replaced(clean, "\n", "\tremark\t7\n"), replaced(clean, "\t80\t", "\tNone\t"),
        replaced(clean, "([^\t\n]+)", "\"$1\""), lowerCase(clean), "\xEF\xBB\xBF" + clean,
        encodeText(clean, {Encoding::Utf16Little, true}), encodeText(clean, {Encoding::Utf16Big, false}),
        "# Pr\xE9lude\n" + clean, "Minuet in G\n" + clean,
        "id\tonset\toffset\tpitch\tonset velocity\toffset velocity\tchannel\tfinger\n" + clean,
        clean.substr(0, clean.size() - 1));
    CAPTURE(variant);
    const Score score = readScore(variant);
    CHECK(score.piece.notes == readPig(clean).piece.notes);
    CHECK(score.fingering == fingeringOf("1 -3_-1 0"));
}

TEST_CASE("PIG to PIG keeps order, ids, spelling, comments and unknown velocities")
{
    const std::string text = "//Version: PianoFingering_v170101\n// first\n"
                             "7\t1.000000\t2.000000\tDb4\t-1\t80\t0\t2\n# between\n"
                             "3\t0.000000\t1.000000\tC##4\t64\t80\t1\t-2_1\n";
    CHECK(writePig(readPig(text)) == text);
}

TEST_CASE("a finger's sign outranks the channel, and the finger column may be missing")
{
    CHECK(readPig("0 0 1 C4 64 80 0 -2\n").piece.notes[0].hand == Hand::Left);
    CHECK(readPig("0 0 1 C4 64 80 1\n").fingering == fingeringOf("0"));
}

TEST_CASE("a bad PIG row is reported with its line and cause")
{
    const auto [row, cause] = GENERATE(table<std::string, std::string>({{"3 2 3 H4 64 80 0 1", "not a pitch"},
                                                                        {"3 2 1 C4 64 80 0 1", "before it starts"},
                                                                        {"3 2 3 C4 64 80 0 7", "not a finger"},
                                                                        {"3 nan 3 C4 64 80 0 1", "not a number"},
                                                                        {"3 2 1e9 C4 64 80 0 1", "limits"},
                                                                        {"3 2 3 C4 64 80 2 0", "channel"},
                                                                        {"3 2 3 C4", "cut short"}}));
    CHECK_THROWS_WITH(readScore(clean + row), containing("line 4") && containing(cause));
}

TEST_CASE("files that hold no piece say what they are")
{
    CHECK_THROWS_WITH(readScore(""), containing("empty"));
    CHECK_THROWS_WITH(readScore("Dear reader,\nhello\n"), containing("no notes"));
    CHECK_THROWS_WITH(readScore("%PDF-1.4"), containing("PDF"));
    CHECK_THROWS_WITH(readScore("<html></html>"), containing("not a MusicXML score"));
    CHECK_THROWS_WITH(readScore("{}"), containing("not a Pollex project"));
    CHECK_THROWS_WITH(loadScore("missing.txt"), containing("missing.txt"));
}

TEST_CASE("a title stays text in every format")
{
    Score score = rightHand("C4:1");
    score.piece.title = "<b>&\"]]> x\n9 0 1 D4 64 80 0 1";
    for (const char* name : {"a.txt", "a.musicxml", "a.mxl", "a.mid", "a.pollex"}) {
        const Score back = readScore(formatToWrite(name).write(score));
        CHECK(back.piece.title == singleLine(score.piece.title));
        CHECK(back.piece.notes.size() == 1);
    }
}

TEST_CASE("every format keeps each note, hand and finger")
{
    const auto seed = GENERATE(range(0U, 60U));
    Random random(seed);
    const Score score = randomPiece(random, 1 + random.below(60), 0.7);
    for (const char* name : {"a.txt", "a.musicxml", "a.mxl", "a.mid", "a.pollex"}) {
        CAPTURE(seed, name);
        const Score once = readScore(formatToWrite(name).write(score));
        // On the page, notes that are struck raggedly may become one chord.
        const auto gist = once.source ? fingersByKey : outline;
        CHECK(gist(once) == gist(score));
        CHECK(outline(readScore(formatToWrite(name).write(once))) == outline(once));
    }
}

TEST_CASE("a failed write leaves the old file and no litter")
{
    namespace fs = std::filesystem;
    const TemporaryFolder folder;
    const fs::path file = folder.path() / "kept.txt";
    writeFileAtomically(file, "old");
    fs::permissions(file, fs::perms::owner_read);
    CHECK_THROWS_WITH(writeFileAtomically(file, "new"), containing("kept.txt") && containing("denied"));
    CHECK_THROWS_WITH(writeFileAtomically(folder.path() / "no/such.txt", "new"), containing("cannot be written"));
    CHECK(readFile(file) == "old");
    CHECK(std::distance(fs::directory_iterator(folder.path()), {}) == 1);
}

TEST_CASE("a long PIG file, read and written in parts, keeps its rows, comments and line numbers")
{
    Random random(1);
    const std::string plain = writePig(randomPiece(random, 3 * 2048, 0.5));
    const std::size_t line = GENERATE(2U, 1002U, 1003U, 2049U, 2050U, 5000U, 6146U);
    CAPTURE(line);
    std::size_t start = 0;
    for (std::size_t n = 1; n < line; ++n)
        start = plain.find('\n', start) + 1;
    const std::string commented = std::string(plain).insert(start, "//Here\n");
    CHECK((writePig(readPig(commented)) == commented));
    CHECK((writePig(readPig(commented.substr(0, commented.size() - 1))) == commented));
    CHECK_THROWS_WITH(readPig(std::string(plain).insert(start, "1\t1\t2\tH4\t64\t80\t0\t1\n")),
                      containing("line " + std::to_string(line) + ":"));
}

TEST_CASE("a spreadsheet's error value is reported, not taken for a comment")
{
    CHECK_THROWS_WITH(readPig("0\t#DIV/0!\t1\tC4\t64\t80\t0\t1\n1\t1\t2\tD4\t64\t80\t0\t2\n"),
                      containing("line 1: the onset"));
    CHECK_THROWS_WITH(readPig("0\t0\t1\tC4\t64\t80\t1\t#NAME?\n"), containing("line 1: \"#NAME?\" is not a finger"));
    CHECK(readPig("#REF!\t0\t1\tC4\t64\t80\t0\t1 # soft\n").piece.notes.size() == 1);
}
