#include "core/analysis/awkward_places.h"

#include "core/music/chords.h"
#include "core/music/intervals.h"
#include "core/music/keyboard.h"

#include <algorithm>
#include <cmath>

namespace pollex {
namespace {

/// What a hand strikes at once, from the lowest key up.
struct Event {
    std::vector<std::size_t> notes;
    std::vector<int> keys;
    Fingering touches;
    Note lowest;
    bool overHeldKey = false;

    [[nodiscard]] bool isSingle() const { return keys.size() == 1; }
    [[nodiscard]] bool isFingered() const { return countMarked(touches) == touches.size(); }
};

std::vector<Event> eventsOf(std::span<const Note> notes, const Fingering& fingering, Hand hand)
{
    const std::vector<std::size_t> indices = indicesOf(notes, hand);
    std::vector<Event> events;
    double release = 0;
    for (const IndexRange chord : findChords(gather(notes, indices))) {
        Event& event = events.emplace_back();
        event.notes.assign(&indices[chord.first], &indices[chord.first] + chord.size());
        std::ranges::sort(event.notes, {}, [&](std::size_t n) { return notes[n].key(); });
        event.touches = gather(fingering, event.notes);
        event.lowest = notes[event.notes.front()];
        event.overHeldKey = release > event.lowest.onset + 0.05;
        for (const std::size_t n : event.notes) {
            event.keys.push_back(notes[n].key());
            release = std::max(release, notes[n].offset);
        }
    }
    return events;
}

/// Three events in a row.
struct Place {
    const Event& before;
    const Event& here;
    const Event& after;

    [[nodiscard]] double pace() const { return here.lowest.onset - before.lowest.onset; }
    [[nodiscard]] double paceAfter() const { return after.lowest.onset - here.lowest.onset; }
    [[nodiscard]] int rise() const { return here.keys[0] - before.keys[0]; }

    [[nodiscard]] bool isInLine() const
    {
        return before.isSingle() && here.isSingle() && before.isFingered() && here.isFingered() && !here.overHeldKey &&
               before.lowest.duration() >= 0.75 * pace();
    }

    [[nodiscard]] bool isInRun() const
    {
        const bool slides = isBlack(before.keys[0]) && !isBlack(here.keys[0]) && std::abs(rise()) <= interval::second;
        const bool keepsDirection = after.isSingle() && rise() * (after.keys[0] - here.keys[0]) > 0;
        return isInLine() && std::abs(rise()) <= interval::third && !slides && keepsDirection && pace() < 0.26 &&
               std::abs(paceAfter() - pace()) < 0.2 * pace();
    }

    [[nodiscard]] bool isSkipInLine() const
    {
        return isInLine() && std::abs(rise()) > interval::second && std::abs(rise()) <= interval::sixth &&
               pace() < 0.51 && !before.lowest.marks.hasAny({NoteMark::Staccato, NoteMark::SlurEnd});
    }

    [[nodiscard]] bool isChordBeforeLeap() const
    {
        return !here.isSingle() && before.keys == here.keys && before.isFingered() && here.isFingered() &&
               after.keys[0] <= here.keys[0] - interval::fifth;
    }

    [[nodiscard]] bool isBassBetweenLeaps() const
    {
        return here.isSingle() && here.isFingered() &&
               std::min(before.keys[0], after.keys[0]) >= here.keys[0] + interval::octave;
    }

    /// Nothing where it cannot happen here.
    [[nodiscard]] std::optional<bool> shows(Awkwardness kind, Hand hand) const
    {
        const auto hops = [&] { return before.touches[0].last().finger == here.touches[0].finger(); };
        const bool left = hand == Hand::Left;
        if ((kind == Awkwardness::HopInRun && isInRun()) || (kind == Awkwardness::HopInLine && isSkipInLine()))
            return hops();
        if (kind == Awkwardness::RefingeredChord && left && isChordBeforeLeap())
            return !std::ranges::equal(before.touches, here.touches, &Touch::strikesLike);
        if (kind == Awkwardness::StrongFingerOnBass && left && isBassBetweenLeaps())
            return here.touches[0].finger() <= Finger::Middle;
        return std::nullopt;
    }
};

} // namespace

AwkwardPlaces findAwkwardPlaces(Awkwardness kind, std::span<const Note> notes, const Fingering& fingering)
{
    AwkwardPlaces found;
    for (const Hand hand : bothHands) {
        const std::vector<Event> events = eventsOf(notes, fingering, hand);
        for (std::size_t n = 1; n + 1 < events.size(); ++n) {
            const auto shown = Place{events[n - 1], events[n], events[n + 1]}.shows(kind, hand);
            found.chances += shown ? 1 : 0;
            if (shown.value_or(false))
                found.notes.push_back(events[n].notes.front());
        }
    }
    return found;
}

} // namespace pollex
