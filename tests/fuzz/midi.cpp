#include "core/formats/midi/midi.h"
#include "tests/fuzz/exercise.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size)
{
    pollex::test::exercise([&] { return pollex::readMidi({data, size}); });
    return 0;
}
