#include "core/formats/musicxml/musicxml.h"
#include "tests/fuzz/exercise.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size)
{
    if (pollex::looksLikeMusicXml({data, size}))
        pollex::test::exercise([&] { return pollex::readMusicXml({data, size}); });
    return 0;
}
