// Platform: every system but Windows.
#ifndef _WIN32

#include "core/support/converter.h"
#include "core/support/errors.h"

#include <fmt/core.h>
#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdint>

namespace pollex {

struct Converter::State {
    iconv_t handle;
};

Converter::Converter(const char* from, const char* to) : m_state(new State{iconv_open(to, from)})
{
    if (reinterpret_cast<std::intptr_t>(m_state->handle) == -1)
        throw Error(fmt::format("this system cannot convert text from {} to {}", from, to));
}

Converter::~Converter()
{
    iconv_close(m_state->handle);
}

void Converter::run(std::string_view& input, std::string& output) const
{
    std::array<char, 16384> buffer;
    for (bool full = true; full && !input.empty();) {
        char* next = const_cast<char*>(input.data()); // iconv only reads it.
        char* free = buffer.data();
        std::size_t left = input.size();
        std::size_t room = buffer.size();
        full = iconv(m_state->handle, &next, &left, &free, &room) == static_cast<std::size_t>(-1) && errno == E2BIG;
        output.append(buffer.data(), free);
        input = {next, left};
    }
}

} // namespace pollex

#endif
