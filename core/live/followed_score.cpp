#include "core/live/followed_score.h"

#include "core/music/chords.h"
#include "core/support/random.h"

#include <algorithm>
#include <cmath>

namespace pollex {
namespace {

constexpr double placeSlack = 1e-4;

void allowOrnament(FollowedScore& score, const Note& note)
{
    using enum NoteMark;
    constexpr int tone = 2;
    if (!note.marks.hasAny({Trill, Turn, LowerMordent, UpperMordent, Tremolo}))
        return;
    // An ornament may begin before its beat.
    const int reach = note.marks.has(Tremolo) ? 0 : tone;
    const std::uint32_t first = std::max(score.chordFrom(note.onset - chordWindow), 1U) - 1;
    for (std::uint32_t chord = first, last = score.chordFrom(note.offset); chord < last; ++chord)
        for (int key = std::max(note.key() - reach, 0); key <= std::min(note.key() + reach, highestKey); ++key)
            score.chords[chord].ornaments.set(static_cast<std::size_t>(key));
}

} // namespace

FollowedScore::FollowedScore(const Piece& piece, PerHand<bool> hands, std::optional<TimeSpan> loop)
{
    constexpr std::size_t largestChord = 16;
    std::uint32_t left = 0;
    for (std::size_t n = 0; n < piece.notes.size(); ++n) {
        const Note& note = piece.notes[n];
        if (!note.isPlayedBy(hands))
            continue;
        if (chords.empty() ||
            (note.onset > chords.back().time + chordWindow && !writtenTogether(piece.notes[keys.back().note], note)) ||
            chords.back().keys.size() == largestChord) {
            const bool opensBar =
                chords.empty() || (!piece.bars.empty() && barAt(piece.bars, note.beat()) !=
                                                              barAt(piece.bars, piece.notes[keys.back().note].beat()));
            chords.push_back({note.onset,
                              {keys.size(), keys.size()},
                              left,
                              {},
                              opensBar,
                              chords.empty() ? 0 : chords.back().bar + (opensBar ? 1 : 0)});
        }
        std::vector<std::uint32_t>& places = placesOf[static_cast<std::size_t>(note.key())];
        if (!places.empty() && chords.back().keys.contains(places.back()))
            continue;
        places.push_back(static_cast<std::uint32_t>(keys.size()));
        keys.push_back({n, static_cast<std::uint32_t>(chords.size() - 1), note.hand});
        ++chords.back().keys.last;
        chords.back().sound += mix(0, static_cast<std::uint64_t>(note.key()));
        chords.back().leftSoFar = left += note.hand == Hand::Left ? 1 : 0;
    }
    for (const Key& key : keys)
        allowOrnament(*this, piece.notes[key.note]);

    const auto addJump = [&](double from, double to) {
        const Jump jump{chordFrom(from) - 1, chordFrom(to), from - to};
        const auto same = [&](const Jump& other) { return other.from == jump.from && other.to == jump.to; };
        if (jump.from < chords.size() && jump.to < chords.size() && std::ranges::none_of(jumps, same))
            jumps.insert(std::ranges::upper_bound(jumps, jump.from, {}, &Jump::from), jump);
    };
    for (std::size_t next = 1; next < piece.order.size(); ++next)
        addJump(piece.order[next - 1].end, piece.order[next].start);
    if (loop)
        addJump(loop->end, loop->start);
}

std::uint32_t FollowedScore::chordFrom(double time) const
{
    return static_cast<std::uint32_t>(std::ranges::lower_bound(chords, time - placeSlack, {}, &Chord::time) -
                                      chords.begin());
}

bool FollowedScore::isNear(int key, std::uint32_t chord) const
{
    constexpr std::size_t reach = 24;
    const std::vector<std::uint32_t>& places = placesOf[static_cast<std::size_t>(key)];
    const IndexRange own = chords[chord].keys;
    const auto place = std::ranges::lower_bound(places, own.first - std::min(own.first, reach));
    return place != places.end() && *place < own.last + reach;
}

bool FollowedScore::goOnAlike(std::uint32_t one, std::uint32_t other) const
{
    return std::max(one, other) + 1 < chords.size() && chords[one].sound == chords[other].sound &&
           chords[one + 1].sound == chords[other + 1].sound;
}

PerHand<int> FollowedScore::keysBetween(std::uint32_t first, std::uint32_t last) const
{
    if (first >= last)
        return {};
    const auto left = static_cast<int>(chords[last - 1].leftSoFar - (first > 0 ? chords[first - 1].leftSoFar : 0));
    return {static_cast<int>(chords[last - 1].keys.last - chords[first].keys.first) - left, left};
}

} // namespace pollex
