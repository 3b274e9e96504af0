#include "core/music/strokes.h"

#include "core/music/chords.h"
#include "core/music/keyboard.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace pollex {
namespace {

/// A grace note takes its time from the keys that are written to end where it leads.
void makeWayFor(const Note& grace, std::span<Stroke> earlier)
{
    constexpr std::size_t lookBack = 16;
    for (Stroke& stroke : earlier.last(std::min(earlier.size(), lookBack)))
        if (stroke.offset < grace.beat() + holdTolerance)
            stroke.offset = std::min(stroke.offset, grace.onset);
}

} // namespace

Strokes::Strokes(std::span<const Note> played, Hand hand) : notes(played.size())
{
    const auto keyOf = [&](std::uint32_t note) { return asRightHand(played[note].key(), hand); };
    std::iota(notes.begin(), notes.end(), 0U);
    all.reserve(played.size());
    chords.reserve(played.size());
    firstNote.reserve(played.size() + 1);
    std::array<std::size_t, 2 * (highestKey + 1)> afterLatest{};

    for (std::size_t first = 0, last = 0; first < played.size(); first = last) {
        // A chain of close onsets is cut off, or a glissando would be a single chord.
        do
            ++last;
        while (last < played.size() && struckTogether(played[last - 1], played[last]) &&
               played[last].onset - played[first].onset <= 2 * chordWindow);
        std::ranges::sort(std::span(notes).subspan(first, last - first), {},
                          [&](std::uint32_t note) { return std::pair(keyOf(note), note); });

        const std::size_t start = all.size();
        for (std::size_t place = first; place < last; ++place) {
            const Note& note = played[notes[place]];
            const int key = keyOf(notes[place]);
            if (note.marks.has(NoteMark::Grace))
                makeWayFor(note, std::span(all).first(start));
            if (all.size() > start && all.back().key == key) {
                all.back().offset = std::max(all.back().offset, note.offset);
                all.back().marks.add(note.marks);
                continue;
            }
            if (const std::size_t after = std::exchange(afterLatest[static_cast<std::size_t>(key)], all.size() + 1))
                all[after - 1].offset = std::min(all[after - 1].offset, note.onset);
            all.push_back({note.onset, note.offset, key, static_cast<std::uint32_t>(chords.size()), note.marks});
            firstNote.push_back(static_cast<std::uint32_t>(place));
        }
        chords.push_back({start, all.size()});
    }
    firstNote.push_back(static_cast<std::uint32_t>(played.size()));
}

} // namespace pollex
