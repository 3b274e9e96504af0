#include "core/teaching/essentials.h"

#include "core/models/digit_chooser.h"
#include "core/teaching/pupil.h"

#include <algorithm>
#include <utility>

namespace pollex {
namespace {

using Chord = std::vector<std::size_t>;

/// The fingered notes that a hand strikes together, one hand after the other.
std::vector<Chord> fingeredChords(std::span<const Note> notes, const Fingering& fingering)
{
    std::vector<Chord> chords;
    for (const Hand side : bothHands) {
        const FingeredHand hand(notes, fingering, side);
        for (const IndexRange strokes : hand.strokes().chords) {
            Chord& chord = chords.emplace_back();
            for (std::size_t stroke = strokes.first; stroke < strokes.last; ++stroke)
                std::ranges::copy(hand.notesOf(stroke), std::back_inserter(chord));
        }
    }
    return chords;
}

/// For each note, whether an editor would print its chord's digits, who thinks of the pupil.
std::vector<bool> editorsChoice(std::span<const Note> notes, const Fingering& fingering, std::span<const Chord> chords,
                                Density density, std::stop_token stop)
{
    constexpr float forMisreading = 0.1F;
    const float leastChance = density == Density::Edition ? 0.38F : 0.55F;
    // Editors mark short pieces and openings most, so there is a ceiling too.
    const double mostShare = density == Density::Edition ? 0.42 : 0.15;

    std::vector<float> chances = DigitChooser::bundled().chances(notes, fingering, stop);
    const std::vector<bool> misread = findMisreadings(notes, fingering, Pupil::Advanced);
    for (const Chord& chord : chords) {
        float mean = misread[chord.front()] ? forMisreading : 0;
        for (const std::size_t note : chord)
            mean += chances[note] / static_cast<float>(chord.size());
        for (const std::size_t note : chord)
            chances[note] = mean;
    }
    std::vector<float> sorted = chances;
    const auto ceiling = sorted.begin() + static_cast<std::ptrdiff_t>(mostShare * double(sorted.size()));
    std::ranges::nth_element(sorted, ceiling, std::greater());
    std::vector<bool> chosen(notes.size());
    for (std::size_t note = 0; note < notes.size(); ++note)
        chosen[note] = chances[note] > std::max(leastChance, *ceiling);
    return chosen;
}

} // namespace

Fingering essentialFingers(const Suggester& suggester, std::span<const Note> notes, const Fingering& fingering,
                           std::stop_token stop)
{
    return essentialFingers(suggester, notes, fingering, Density::Edition, stop);
}

Fingering essentialFingers(const Suggester& suggester, std::span<const Note> notes, const Fingering& fingering,
                           Density density, std::stop_token stop)
{
    const std::vector<Chord> chords = fingeredChords(notes, fingering);
    Fingering essential(notes.size());
    const auto print = [&](const Chord& chord) {
        for (const std::size_t note : chord)
            essential[note] = fingering[note];
    };

    const std::vector<bool> chosen = density == Density::Beginner
                                         ? findMisreadings(notes, fingering, Pupil::Beginner)
                                         : editorsChoice(notes, fingering, chords, density, stop);
    for (PerHand<bool> started; const Chord& chord : chords) {
        const bool starts = !std::exchange(started[notes[chord.front()].hand], true);
        if (starts ||
            std::ranges::any_of(chord, [&](std::size_t note) { return chosen[note] || fingering[note].size() > 1; }))
            print(chord);
    }

    // The first surprise of a run often explains the others, so they wait for the next round.
    constexpr int rounds = 8;
    for (int round = 0, added = 1; round < rounds && added > 0; ++round) {
        const Fingering guessed = suggester.complete(essential, stop);
        PerHand<int> wait;
        added = 0;
        for (const Chord& chord : chords) {
            int& waiting = wait[notes[chord.front()].hand];
            if (--waiting <= 0 &&
                std::ranges::any_of(chord, [&](std::size_t note) { return guessed[note] != fingering[note]; })) {
                print(chord);
                waiting = rounds - round;
                ++added;
            }
        }
    }
    return essential;
}

} // namespace pollex
