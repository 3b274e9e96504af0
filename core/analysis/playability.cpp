#include "core/analysis/playability.h"

#include "core/music/hand/grip.h"
#include "core/music/strokes.h"

#include <fmt/core.h>

#include <algorithm>

namespace pollex {
namespace {

Hand handOf(const Note& note, const Touch& touch)
{
    return touch ? touch.hand() : note.hand;
}

void checkHand(std::span<const Note> notes, const Fingering& fingering, Hand hand, HandSize size,
               std::vector<Finding>& findings)
{
    std::vector<std::size_t> indices;
    std::vector<Note> played;
    for (std::size_t note = 0; note < notes.size(); ++note) {
        if (handOf(notes[note], fingering[note]) == hand) {
            indices.push_back(note);
            played.push_back(notes[note]);
        }
    }
    const Strokes strokes(played, hand);
    std::vector<Note> leftEarly = played;
    leaveToPedal(played, hand, size);
    leaveToPedalInGoodTime(leftEarly, hand, size);
    const auto noteOf = [&](std::size_t stroke) {
        const auto unison = strokes.notesOf(stroke);
        return indices[*std::ranges::max_element(unison, {}, [&](auto n) { return bool(fingering[indices[n]]); })];
    };
    const auto faultBetween = [&](std::size_t earlier, std::size_t later) {
        const Overlap overlap = strokes.overlap(earlier, later);
        const Touch& holding = fingering[noteOf(earlier)];
        const Touch& striking = fingering[noteOf(later)];
        const Digit holder = !holding ? Digit() : overlap == Overlap::Chord ? *holding.begin() : holding.last();
        if (holding && holder.hand != hand)
            return Fault::None;
        const Fault fault = holding && striking ? faultOf(overlap, strokes[earlier].key, holder.finger,
                                                          strokes[later].key, striking.finger(), size)
                                                : Fault::None;
        const bool tooFar =
            overlap >= Overlap::Held && std::abs(strokes[later].key - strokes[earlier].key) > size.reach();
        if (tooFar && (fault == Fault::None || fault == Fault::WideChord))
            return overlap == Overlap::Chord ? Fault::WideChord : Fault::LostKey;
        const auto isLeftIn = [&](const std::vector<Note>& held) {
            return held[strokes.notesOf(earlier).front()].offset <= strokes[later].onset;
        };
        if (fault != Fault::BusyFinger || !isLeftIn(leftEarly))
            return fault;
        return isLeftIn(played) ? Fault::LostKey : Fault::None;
    };

    std::vector<std::size_t> down;
    for (std::size_t stroke = 0; stroke < strokes.size(); ++stroke) {
        Finding worst;
        std::erase_if(down, [&](std::size_t earlier) {
            const Fault fault = faultBetween(earlier, stroke);
            if (fault != Fault::None && (worst.fault == Fault::None || fault < worst.fault))
                worst = {fault, noteOf(stroke), noteOf(earlier)};
            // A key that had to be let go is reported once.
            return fault == Fault::BusyFinger || fault == Fault::LostKey ||
                   strokes.overlap(earlier, stroke) == Overlap::None;
        });
        if (worst.fault != Fault::None)
            findings.push_back(worst);
        down.push_back(stroke);
    }
}

} // namespace

std::vector<Finding> checkPlayability(std::span<const Note> notes, const Fingering& fingering, HandSize size)
{
    std::vector<Finding> findings;
    for (const Hand hand : bothHands)
        checkHand(notes, fingering, hand, size, findings);
    std::ranges::sort(findings, {}, &Finding::note);
    return findings;
}

std::string explain(const Finding& finding, std::span<const Note> notes, const Fingering& fingering)
{
    const Note& note = notes[finding.note];
    const Touch& touch = fingering[finding.note];
    const Touch& earlierTouch = fingering[finding.earlier];
    const std::string_view hand = nameOf(handOf(note, touch));
    const std::string key = note.pitch.name();
    const std::string earlierKey = notes[finding.earlier].pitch.name();
    const int semitones = std::abs(note.key() - notes[finding.earlier].key());
    const int finger = numberOf(touch.finger());
    const int earlierFinger = numberOf(earlierTouch.finger());
    switch (finding.fault) {
    case Fault::SharedFinger:
        return fmt::format("Finger {} of the {} hand is on both {} and {} in one chord.", finger, hand, earlierKey,
                           key);
    case Fault::CrossedFingers:
        return fmt::format("Fingers {} on {} and {} on {} are crossed in a chord of the {} hand.", earlierFinger,
                           earlierKey, finger, key, hand);
    case Fault::BusyFinger:
        return fmt::format("Finger {} of the {} hand strikes {} while it still holds {}.", finger, hand, key,
                           earlierKey);
    case Fault::WideChord:
        if (touch && earlierTouch)
            return fmt::format("Fingers {} and {} of the {} hand cannot span {} to {} ({} semitones) in a chord.",
                               earlierFinger, finger, hand, earlierKey, key, semitones);
        return fmt::format("The {} hand cannot span {} to {} ({} semitones) in a chord.", hand, earlierKey, key,
                           semitones);
    case Fault::LostKey:
        return fmt::format("The {} hand cannot hold {} while it plays {}, {} semitones away; only the pedal can.", hand,
                           earlierKey, key, semitones);
    case Fault::None:
        break;
    }
    return {};
}

std::string_view nameOf(Fault fault)
{
    constexpr std::array names{"none", "shared-finger", "crossed-fingers", "busy-finger", "wide-chord", "lost-key"};
    return names[static_cast<std::size_t>(fault)];
}

} // namespace pollex
