#include "core/analysis/advice.h"

#include "core/analysis/review.h"
#include "core/music/chords.h"
#include "core/music/grip.h"
#include "core/music/keyboard.h"

#include <algorithm>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace pollex {
namespace {

std::string pitchNames(std::span<const Note> notes)
{
    std::vector<std::string> names;
    for (const Note& note : notes)
        names.push_back(note.pitch.name());
    return fmt::format("{}", fmt::join(names, " and "));
}

} // namespace

std::string adviceOn(const Finding& finding, std::span<const Note> notes, HandSize size)
{
    constexpr double timeToRoll = 0.4;
    const Note& struck = notes[finding.note];
    const std::span together(std::ranges::lower_bound(notes, struck.onset - chordWindow, {}, &Note::onset),
                             std::ranges::upper_bound(notes, struck.onset + chordWindow, {}, &Note::onset));
    std::vector<Note> chord = gather(together, indicesOf(together, struck.hand));
    const auto fits = [&](std::span<const Note> kept) {
        std::vector<int> keys(kept.size());
        std::ranges::transform(kept, keys.begin(), &Note::key);
        return canHold(struck.hand, keys, size);
    };
    if (fits(chord))
        return {};
    if (const std::vector<std::size_t> shared = notesForOtherHand(finding, notes, size); !shared.empty())
        return fmt::format("Share it: the {} hand can take {}.", nameOf(opposite(struck.hand)),
                           pitchNames(gather(notes, shared)));

    // The tune and the bass lie on the little finger's side, so notes go from the thumb's.
    std::ranges::sort(chord, {}, [&](const Note& note) { return asRightHand(note.key(), struck.hand); });
    std::span<const Note> kept = chord;
    while (!fits(kept))
        kept = kept.subspan(1);
    const std::span<const Note> dropped = std::span(chord).first(chord.size() - kept.size());
    const bool doubled = std::ranges::all_of(dropped, [&](const Note& note) {
        return std::ranges::any_of(together, [&](const Note& other) {
            return other.key() != note.key() && (other.key() - note.key()) % 12 == 0;
        });
    });
    if (doubled)
        return fmt::format("Leave out {}, which another octave doubles.", pitchNames(dropped));
    if (struck.duration() >= timeToRoll)
        return "Roll it from the bottom, with the pedal.";
    return fmt::format("Leave out {}: there is no time to roll it.", pitchNames(dropped));
}

} // namespace pollex
