#include "core/models/hmm/sounding_chords.h"

#include "core/music/chords.h"

#include <algorithm>

namespace pollex {

std::vector<SoundingChord> findSoundingChords(std::span<const Note> notes, double leastCarry)
{
    using Voice = SoundingChord::Voice;

    std::vector<SoundingChord> chords;
    chords.reserve(notes.size());
    std::vector<Voice> earlier;
    for (const IndexRange struck : findChords(notes)) {
        SoundingChord& chord = chords.emplace_back(SoundingChord{.struck = struck});
        const auto add = [&](std::size_t note, bool held) {
            if (std::ranges::find(chord.voices, notes[note].key(), &Voice::key) == chord.voices.end())
                chord.voices.push_back({note, notes[note].key(), held});
        };
        for (std::size_t note = struck.first; note < struck.last; ++note)
            add(note, false);
        std::ranges::sort(earlier, std::greater(), &Voice::note);
        for (const Voice& voice : earlier)
            if (chord.voices.size() < fingerCount &&
                notes[voice.note].offset > notes[struck.last - 1].onset + leastCarry)
                add(voice.note, true);
        std::ranges::sort(chord.voices, {}, &Voice::key);
        earlier = chord.voices;
    }
    return chords;
}

} // namespace pollex
