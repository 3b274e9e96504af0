#pragma once

#include <stdexcept>
#include <stop_token>

namespace pollex {

/// Input that cannot be used, or a file that cannot be written. The message is for the user and names the cause.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;

    /// Puts a file's name, or any other place, in front of the message.
    void addPlace(const std::string& place)
    {
        std::runtime_error::operator=(std::runtime_error(place + ": " + what()));
    }
};

/// Ends a computation whose stop token was triggered.
class Cancelled : public std::exception {
public:
    [[nodiscard]] const char* what() const noexcept override { return "cancelled"; }
};

inline void throwIfStopped(const std::stop_token& stop)
{
    if (stop.stop_requested())
        throw Cancelled();
}

} // namespace pollex
