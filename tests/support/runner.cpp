#define CATCH_CONFIG_RUNNER
#include "tests/support/catch.h"

#include "core/formats/musescore.h"
#include "tests/support/data.h"

#include <iostream>

namespace pollex::test {

int runTests(int argc, char** argv)
{
    const std::string_view filter = argc > 1 ? argv[1] : "";
    if ((filter.ends_with("data]") && !std::filesystem::exists(dataPath("paper"))) ||
        (filter == "[musescore]" && !findMuseScore())) {
        std::cout << "Skipped: "
                  << (filter.ends_with("data]") ? "POLLEX_DATA names no data folder" : "MuseScore is not installed")
                  << '\n';
        return 77;
    }
    return Catch::Session().run(argc, argv) == 0 ? 0 : 1;
}

} // namespace pollex::test
