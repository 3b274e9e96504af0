#pragma once

#include "core/support/errors.h"

#include <functional>

namespace pollex {

/// How a long job is watched and stopped. The default does neither.
struct Progress {
    std::stop_token stop;
    std::function<void(double)> report; ///< Gets the share that is done, from any thread.

    /// Throws `Cancelled` when stopped.
    void reach(double share) const
    {
        throwIfStopped(stop);
        if (report)
            report(share);
    }

    /// For a part of the job that covers the shares from `first` to `last`. It must not outlive this one.
    [[nodiscard]] Progress part(double first, double last) const
    {
        return {stop, [this, first, last](double share) { reach(first + share * (last - first)); }};
    }
};

} // namespace pollex
