#include "core/formats/formats.h"
#include "core/support/files.h"
#include "core/support/limits.h"
#include "core/support/text.h"
#include "tests/support/catch.h"

#include <sys/stat.h>
#include <unistd.h>

using namespace pollex;
using namespace pollex::test;
using namespace std::string_literals;
namespace fs = std::filesystem;

#ifndef _WIN32 // Links and owners are not the same there.
TEST_CASE("a file is replaced through links, dangling or not, and keeps its permissions and its owner")
{
    const TemporaryFolder folder;
    const fs::path file = folder.path() / "elsewhere/file";
    fs::create_directory(file.parent_path());
    fs::create_symlink("elsewhere/file", folder.path() / "near");
    fs::create_symlink("near", folder.path() / "far");
    writeFileAtomically(folder.path() / "far", "first");
    CHECK(readFile(file) == "first");

    fs::permissions(file, fs::perms(0640));
    const uid_t owner = geteuid() == 0 ? 4321 : geteuid(); // Only root can give a file away.
    const gid_t group = geteuid() == 0 ? 8765 : getegid();
    REQUIRE(chown(file.c_str(), owner, group) == 0);
    writeFileAtomically(folder.path() / "far", "second");
    struct stat facts{};
    REQUIRE(stat(file.c_str(), &facts) == 0);
    CHECK(std::tuple(facts.st_uid, facts.st_gid, facts.st_mode & 0777) == std::tuple(owner, group, 0640));
    CHECK(readFile(file) == "second");
    CHECK((fs::is_symlink(folder.path() / "far") && fs::is_symlink(folder.path() / "near")));

    fs::create_symlink("circle", folder.path() / "circle");
    CHECK_THROWS_WITH(writeFileAtomically(folder.path() / "circle", ""), containing("circle") && containing("links"));
}
#endif

TEST_CASE("running out of memory names the file")
{
    CHECK_THROWS_WITH(naming("big.xml", [] { throw std::bad_alloc(); }), containing("big.xml") && containing("memory"));
}

TEST_CASE("too many notes are found before the file is parsed")
{
    // None of these could be parsed: each is cut short.
    const auto [start, each, what] =
        GENERATE(table<std::string, std::string, std::string>({{"<score-partwise>", "<pitch>", "notes"},
                                                               {"<score-partwise>", "<measure >", "bars"},
                                                               {"{\"notes\":[", "[],", "notes"}}));
    std::string text = start;
    for (std::size_t count = 0; count <= limits::notes; ++count)
        text += each;
    CHECK_THROWS_WITH(readScore(text), containing("more " + what + " than the limit"));
}

TEST_CASE("XML may be nested as deep as the limit, and no deeper")
{
    const auto nested = [](std::size_t depth) {
        std::string xml = "text";
        while (--depth > 0)
            xml.insert(0, "<a>").append("</a>");
        return "<score-partwise>" + xml + "</score-partwise>";
    };
    CHECK_THROWS_WITH(readScore(nested(limits::xmlDepth)), containing("no notes"));
    CHECK_THROWS_WITH(readScore(nested(limits::xmlDepth + 1)), containing("nested deeper"));
}

TEST_CASE("text comes back from every encoding, and what is invalid is replaced")
{
    using enum Encoding;
    const std::string text = "a€é𝄞" + std::string(40'000, 'x');
    for (const Encoding encoding : {Utf8, Utf16Little, Utf16Big, Utf32Little, Utf32Big})
        for (const bool marked : {false, true})
            CHECK((decodeText(encodeText(text, {encoding, marked})) == text));
    std::string everyByte = "ab";
    for (int byte = 1; byte < 256; ++byte)
        everyByte += static_cast<char>(byte);
    CHECK(encodeText(decodeText(everyByte), detectTextForm(everyByte)) == everyByte);
    CHECK(encodeText("€𝄞x", {Windows1252}) == "\x80?x");
    CHECK(decodeText("\xFF\xFEx\0\0\xD8y\0z"s) == "x\uFFFDy\uFFFD");
    CHECK(singleLine(" a\nb\u2028c\u0085d\xFF\xF4\x90\x80\x80") == "a b c d\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD");
}

TEST_CASE("a file of any name is written, and replaced")
{
    const TemporaryFolder folder;
    const fs::path file = folder.path() / "Étude für Zoë 練習.txt";
    writeFileAtomically(file, "first");
    writeFileAtomically(file, "second\r\n\x1A\n");
    CHECK(readFile(file) == "second\r\n\x1A\n");
    CHECK(fs::directory_iterator(folder.path())->path().filename().u8string() == u8"Étude für Zoë 練習.txt");
}
