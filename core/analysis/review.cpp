#include "core/analysis/review.h"

#include "core/music/chords.h"
#include "core/music/hand/grip.h"
#include "core/music/keyboard.h"
#include "core/music/playing_order.h"

#include <fmt/format.h>

#include <algorithm>

namespace pollex {
namespace {

bool pedalIsDown(std::span<const TimeSpan> pedal, double time)
{
    const auto span = std::ranges::upper_bound(pedal, time + holdTolerance, {}, &TimeSpan::end);
    return span != pedal.end() && span->start <= time;
}

template <typename Entry>
void keepFirstOfEachNote(std::vector<Entry>& entries)
{
    std::ranges::stable_sort(entries, {}, &Entry::note);
    entries.erase(std::ranges::unique(entries, {}, &Entry::note).begin(), entries.end());
}

} // namespace

Review review(const Piece& piece, const Fingering& fingering, HandSize size)
{
    const Unfolded played(piece);
    Review result;
    for (const Hand hand : bothHands) {
        std::vector<Note> notes;
        std::vector<std::size_t> written;
        for (std::size_t n = 0; n < played.written.size(); ++n) {
            const Note& note = played.piece.notes[n];
            const Touch& touch = fingering[played.written[n]];
            if ((touch ? touch.hand() : note.hand) == hand &&
                !note.marks.hasAny({NoteMark::Hidden, NoteMark::LeftOut})) {
                notes.emplace_back(note).hand = hand;
                written.push_back(played.written[n]);
            }
        }
        const auto leave = [&](std::size_t n, double time) {
            result.pedalled.push_back({written[n], time - notes[n].onset, pedalIsDown(played.piece.pedal, time)});
        };
        std::vector<Note> held = notes;
        leaveToPedalInGoodTime(held, hand, size);
        for (std::size_t n = 0; n < notes.size(); ++n)
            if (held[n].offset < notes[n].offset)
                leave(n, held[n].offset);
        for (const Finding& finding : checkPlayability(held, gather(fingering, written), size)) {
            const double time = notes[finding.note].onset;
            const bool rolledOn =
                notes[finding.earlier].marks.has(NoteMark::Rolled) && notes[finding.note].marks.has(NoteMark::Rolled);
            if (finding.fault == Fault::LostKey ||
                (finding.fault == Fault::BusyFinger && (rolledOn || pedalIsDown(played.piece.pedal, time))))
                leave(finding.earlier, time);
            else
                result.findings.push_back({finding.fault, written[finding.note], written[finding.earlier]});
        }
    }
    keepFirstOfEachNote(result.findings);
    keepFirstOfEachNote(result.pedalled);
    return result;
}

std::string explain(const PedalledNote& pedalled, std::span<const Note> notes)
{
    const Note& note = notes[pedalled.note];
    return fmt::format("The {} hand leaves {} to the pedal{}.", nameOf(note.hand), note.pitch.name(),
                       pedalled.marked ? ", as marked" : "");
}

std::vector<std::size_t> notesForOtherHand(const Finding& finding, std::span<const Note> notes, HandSize size)
{
    constexpr std::size_t lookBack = 256;
    const Hand hand = notes[finding.note].hand;
    const double time = notes[finding.note].onset;
    std::vector<std::size_t> own;
    std::vector<int> otherKeys;
    for (std::size_t n = finding.note - std::min(finding.note, lookBack);
         n < notes.size() && notes[n].onset <= time + chordWindow; ++n) {
        const bool inPlay = overlapOf(notes[n].onset, notes[n].offset, time) >= Overlap::Held &&
                            !notes[n].marks.hasAny({NoteMark::Hidden, NoteMark::LeftOut});
        if (inPlay && notes[n].hand != hand)
            otherKeys.push_back(notes[n].key());
        else if (inPlay && (n == finding.earlier || notes[n].onset >= time - chordWindow))
            own.push_back(n);
    }

    // From the thumb's side, which faces the other hand.
    std::ranges::sort(own, {}, [&](std::size_t n) { return asRightHand(notes[n].key(), hand); });
    for (auto end = own.begin(); end != own.end() && std::next(end) != own.end();) {
        otherKeys.push_back(notes[*end++].key());
        std::vector<int> kept;
        std::transform(end, own.end(), std::back_inserter(kept), [&](std::size_t n) { return notes[n].key(); });
        const bool parted =
            std::find(own.begin(), end, finding.note) != end || std::find(own.begin(), end, finding.earlier) != end;
        if (parted && canHold(hand, kept, size) && canHold(opposite(hand), otherKeys, size))
            return {own.begin(), end};
    }
    return {};
}

} // namespace pollex
