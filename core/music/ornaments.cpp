#include "core/music/ornaments.h"

#include <fmt/format.h>

namespace pollex {

std::string printedLabel(const Note& note, const Touch& touch)
{
    using enum NoteMark;
    if (touch.size() > 1 || !note.marks.hasAny({Trill, Turn, UpperMordent, LowerMordent}))
        return touch.label();
    // The thumb is partnered by the third finger, and a finger on the edge of the hand by one that crosses over.
    const int main = numberOf(touch.finger());
    const int outward = main == 1 ? 3 : main == 5 ? 4 : main + 1;
    const int inward = main == 1 ? 2 : main - 1;
    const auto [above, below] = touch.hand() == Hand::Right ? std::pair(outward, inward) : std::pair(inward, outward);
    if (note.marks.has(Trill))
        return fmt::format("{}{}", main, above);
    if (note.marks.has(Turn))
        return fmt::format("{0}{1}{2}{1}", above, main, below);
    return fmt::format("{0}{1}{0}", main, note.marks.has(UpperMordent) ? above : below);
}

} // namespace pollex
