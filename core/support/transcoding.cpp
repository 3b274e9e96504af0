#include "core/support/transcoding.h"

#include "core/support/converter.h"

namespace pollex {

std::optional<std::string> transcode(std::string_view bytes, const char* from, const char* to)
{
    std::string result;
    Converter(from, to).run(bytes, result);
    return bytes.empty() ? std::optional(std::move(result)) : std::nullopt;
}

std::string transcode(std::string_view bytes, const char* from, const char* to, Mending mend)
{
    const Converter converter(from, to);
    std::string result;
    result.reserve(bytes.size());
    for (converter.run(bytes, result); !bytes.empty(); converter.run(bytes, result))
        result += mend(bytes);
    return result;
}

} // namespace pollex
