#include "core/analysis/repeats.h"

#include "core/music/recurrences.h"

#include <algorithm>

namespace pollex {

std::vector<RepeatedNote> findRepeats(std::span<const Note> notes, std::span<const std::size_t> passage)
{
    std::vector<RepeatedNote> repeated;
    for (const Hand hand : bothHands) {
        const std::vector<std::size_t> indices = indicesOf(notes, hand);
        const Strokes strokes(gather(notes, indices), hand);
        const auto chosenNote = [&](std::size_t stroke) -> std::optional<std::size_t> {
            for (const std::uint32_t n : strokes.notesOf(stroke))
                if (std::ranges::binary_search(passage, indices[n]))
                    return indices[n];
            return std::nullopt;
        };
        IndexRange pattern;
        for (std::size_t stroke = 0; stroke < strokes.size(); ++stroke)
            if (chosenNote(stroke))
                pattern = {pattern.size() > 0 ? pattern.first : stroke, stroke + 1};

        if (pattern.size() == 0)
            continue;

        const Recurrences places(strokes, {Likeness::KeysInAnyOctave, 0, static_cast<int>(pattern.size()) - 1});
        for (std::size_t start = 0; start + pattern.size() <= strokes.size(); ++start) {
            const bool overlaps = start + pattern.size() > pattern.first && start < pattern.last;
            if (overlaps || places.firstLike(start) != places.firstLike(pattern.first))
                continue;
            for (std::size_t step = 0; step < pattern.size(); ++step)
                if (const auto original = chosenNote(pattern.first + step))
                    for (const std::uint32_t n : strokes.notesOf(start + step))
                        repeated.push_back({indices[n], *original});
            start += pattern.size() - 1;
        }
    }
    return repeated;
}

} // namespace pollex
