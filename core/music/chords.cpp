#include "core/music/chords.h"

#include <cmath>

namespace pollex {

bool writtenTogether(const Note& one, const Note& other)
{
    constexpr double rounding = 0.003;
    const auto leadsUp = [](const Note& note) { return note.marks.hasAny({NoteMark::Grace, NoteMark::Rolled}); };
    return std::abs(one.beat() - other.beat()) < rounding && !leadsUp(one) && !leadsUp(other);
}

std::vector<IndexRange> findChords(std::span<const Note> notes)
{
    std::vector<IndexRange> chords;
    chords.reserve(notes.size());
    for (std::size_t n = 0; n < notes.size(); ++n) {
        if (n > 0 && struckTogether(notes[n - 1], notes[n]))
            ++chords.back().last;
        else
            chords.push_back({n, n + 1});
    }
    return chords;
}

} // namespace pollex
