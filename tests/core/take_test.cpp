#include "core/live/take.h"
#include "tests/support/catch.h"

using namespace pollex;

TEST_CASE("a key that is layered on several channels is one note")
{
    Take take;
    for (const double start : {0.0, 0.5})
        for (const auto& [after, status] : {std::pair(0.0, 0x90), {0.25, 0x80}})
            for (const int channel : {0, 1, 5})
                take.receive({start + after + 0.001 * channel, std::uint8_t(status + channel), 60, 80});
    REQUIRE(take.piece().notes.size() == 2);
    CHECK(take.piece().notes[1].onset == 0.5);
    CHECK(take.piece().notes[1].offset == 0.75);
}

TEST_CASE("a key that is struck again later, on any channel, is a new note")
{
    Take take;
    take.receive({0, 0x90, 60, 80});
    take.receive({0.01, 0x90, 60, 80});
    take.receive({0.1, 0x91, 60, 80});
    take.receive({0.3, 0x81, 60, 0});
    CHECK(take.piece().notes.size() == 3);
    CHECK(take.notesDown().empty());
}
