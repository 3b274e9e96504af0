#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace pollex {

/// Turns text from one encoding into another: with iconv, or on Windows, which has none, with its code pages.
class Converter {
public:
    /// Throws `Error` where the system lacks one of them.
    Converter(const char* from, const char* to);
    ~Converter();

    /// Takes from `input` up to its end, or to the first thing that cannot be converted.
    void run(std::string_view& input, std::string& output) const;

private:
    struct State;

    std::unique_ptr<State> m_state;
};

} // namespace pollex
