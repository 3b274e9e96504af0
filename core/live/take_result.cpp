#include "core/live/take_result.h"

#include <algorithm>

namespace pollex {

std::optional<TakeResult> resultOf(std::span<const Attempt> take, IndexRange notes)
{
    TakeResult result{.firstNote = notes.last, .lastNote = notes.first};
    std::vector<double> paces;
    for (const Attempt& attempt : take) {
        if (!notes.contains(attempt.note) || attempt.brokeOff)
            continue;
        result.firstNote = std::min(result.firstNote, attempt.note);
        result.lastNote = std::max(result.lastNote, attempt.note);
        result.right += attempt.right;
        result.wrong += attempt.wrong;
        result.missed += attempt.missed;
        if (attempt.pace > 0)
            paces.push_back(attempt.pace);
    }
    std::ranges::sort(paces);
    result.speed = paces.empty() ? 0 : 1 / paces[paces.size() / 2];
    return result.firstNote == notes.last ? std::nullopt : std::optional(result);
}

} // namespace pollex
