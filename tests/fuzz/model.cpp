#include "core/models/model_list.h"
#include "core/support/errors.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size)
{
    using namespace pollex;
    try {
        const std::array notes{Note{0, 2, Pitch::fromKey(60)}, Note{0, 1, Pitch::fromKey(64)},
                               Note{1, 2, Pitch::fromKey(90)}};
        static_cast<void>(readModel({data, size})->prepare(handPart(notes, Hand::Right))->probabilities({}));
    } catch (const Error&) {
        return 0;
    }
    return 0;
}
