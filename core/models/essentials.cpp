#include "core/models/essentials.h"

#include "core/music/strokes.h"

namespace pollex {
namespace {

/// Whether a reader could not guess the later finger from a hand that stays where it is.
bool movesTheHand(const Stroke& from, Finger fromFinger, const Stroke& to, Finger toFinger)
{
    const int rise = to.key - from.key;
    const int step = numberOf(toFinger) - numberOf(fromFinger);
    if (rise == 0 || step == 0)
        return rise != 0 || step != 0;
    const bool crossing = rise * step < 0;
    const bool closingUp = std::abs(rise) < std::abs(step) + (std::abs(step) > 1 ? 1 : 0);
    return crossing || closingUp || std::abs(rise) > HandSize::medium().reach(fromFinger, toFinger);
}

void keepLandmarks(std::span<const Note> notes, const Fingering& fingering, Hand hand, Fingering& essential)
{
    constexpr double longRest = 0.75;
    const std::vector<std::size_t> indices = indicesOf(notes, hand);
    const Strokes strokes(gather(notes, indices), hand);
    const auto noteOf = [&](std::size_t stroke) { return indices[strokes.notesOf(stroke).front()]; };
    IndexRange before;
    for (const IndexRange chord : strokes.chords) {
        const std::size_t from = before.size() > 0 ? before.last - 1 : 0;
        const std::size_t to = chord.last - 1;
        const bool starts = before.size() == 0 || strokes[to].onset > strokes[from].offset + longRest;
        const bool moves =
            chord.size() == 1 && before.size() == 1 &&
            movesTheHand(strokes[from], fingering[noteOf(from)].finger(), strokes[to], fingering[noteOf(to)].finger());
        for (std::size_t stroke = chord.first; stroke < chord.last; ++stroke)
            if (starts || moves || fingering[noteOf(stroke)].size() > 1)
                essential[noteOf(stroke)] = fingering[noteOf(stroke)];
        before = chord;
    }
}

} // namespace

Fingering essentialFingers(const Suggester& suggester, std::span<const Note> notes, const Fingering& fingering,
                           std::stop_token stop)
{
    constexpr int rounds = 8;
    Fingering essential(notes.size());
    for (const Hand hand : bothHands)
        keepLandmarks(notes, fingering, hand, essential);

    // The first surprise of a run often explains the others, so they wait for the next round.
    for (int round = 0, added = 1; round < rounds && added > 0; ++round) {
        const Fingering guessed = suggester.complete(essential, stop);
        PerHand<int> wait;
        added = 0;
        for (std::size_t note = 0; note < notes.size(); ++note) {
            if (--wait[notes[note].hand] <= 0 && fingering[note] && guessed[note] != fingering[note]) {
                essential[note] = fingering[note];
                wait[notes[note].hand] = rounds - round;
                ++added;
            }
        }
    }
    return essential;
}

} // namespace pollex
