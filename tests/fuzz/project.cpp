#include "core/formats/project.h"
#include "tests/fuzz/exercise.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size)
{
    pollex::test::exercise([&] { return pollex::readProject({data, size}); });
    return 0;
}
