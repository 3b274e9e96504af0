#include "core/support/transcoding.h"

#include "core/support/errors.h"

#include <fmt/core.h>
#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdint>

namespace pollex {
namespace {

class Converter {
public:
    Converter(const char* from, const char* to) : m_handle(iconv_open(to, from))
    {
        if (reinterpret_cast<std::intptr_t>(m_handle) == -1)
            throw Error(fmt::format("this system cannot convert text from {} to {}", from, to));
    }
    ~Converter() { iconv_close(m_handle); }
    Converter(const Converter&) = delete;
    Converter& operator=(const Converter&) = delete;

    /// Takes from `input` up to its end, or to the first thing that cannot be converted.
    void run(std::string_view& input, std::string& output) const
    {
        std::array<char, 16384> buffer;
        for (bool full = true; full && !input.empty();) {
            char* next = const_cast<char*>(input.data()); // iconv only reads it.
            char* free = buffer.data();
            std::size_t left = input.size();
            std::size_t room = buffer.size();
            full = iconv(m_handle, &next, &left, &free, &room) == static_cast<std::size_t>(-1) && errno == E2BIG;
            output.append(buffer.data(), free);
            input = {next, left};
        }
    }

private:
    iconv_t m_handle;
};

} // namespace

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
