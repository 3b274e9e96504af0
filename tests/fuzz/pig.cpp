#include "core/formats/pig.h"
#include "tests/fuzz/exercise.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size)
{
    pollex::test::exercise([&] { return pollex::readPig({data, size}); });
    return 0;
}
