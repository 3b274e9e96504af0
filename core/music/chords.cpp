#include "core/music/chords.h"

namespace pollex {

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
