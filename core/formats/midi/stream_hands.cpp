#include "core/formats/midi/stream_hands.h"
#include "core/formats/musicxml/hands/hand_search.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace pollex {
namespace {

using StreamHands = std::vector<std::optional<Hand>>;

/// Gives hands to those of `members` that have none, if they fall into two groups.
bool splitByHeight(std::span<const MidiStream> streams, std::span<const std::size_t> members, bool byTrack,
                   StreamHands& hands)
{
    struct Group {
        double keys = 0;
        double notes = 0;
        std::optional<Hand> named;
    };
    const auto groupOf = [&](std::size_t place) {
        return byTrack ? streams[place].track : std::size_t(streams[place].channel);
    };
    std::map<std::size_t, Group> groups;
    for (const std::size_t place : members) {
        Group& group = groups[groupOf(place)];
        for (const Note& note : streams[place].music.piece.notes) {
            group.keys += note.key();
            ++group.notes;
        }
        group.named = group.named ? group.named : streams[place].hand;
    }
    if (groups.size() != 2)
        return false;
    const auto& [firstId, first] = *groups.begin();
    const Group& second = groups.rbegin()->second;
    const Hand byHeight = first.keys / first.notes >= second.keys / second.notes ? Hand::Right : Hand::Left;
    const Hand ofFirst = first.named.value_or(second.named ? opposite(*second.named) : byHeight);
    for (const std::size_t place : members)
        hands[place] = hands[place].value_or(groupOf(place) == firstId ? ofFirst : opposite(ofFirst));
    return true;
}

/// The streams in groups that follow each other in time.
std::vector<std::vector<std::size_t>> sectionsOf(std::span<const MidiStream> streams, std::vector<std::size_t> places)
{
    std::ranges::stable_sort(places, {},
                             [&](std::size_t place) { return streams[place].music.piece.notes.front().onset; });
    std::vector<std::vector<std::size_t>> sections;
    double lastOnset = -1;
    for (const std::size_t place : places) {
        const std::vector<Note>& notes = streams[place].music.piece.notes;
        const bool lone = !sections.empty() && sections.back().size() == 1;
        if (notes.front().onset > lastOnset && !lone)
            sections.emplace_back();
        sections.back().push_back(place);
        lastOnset = std::max(lastOnset, notes.back().onset);
    }
    return sections;
}

} // namespace

StreamHands handsOfStreams(std::span<const MidiStream> streams, bool simultaneous)
{
    StreamHands hands(streams.size());
    std::ranges::transform(streams, hands.begin(), &MidiStream::hand);
    std::vector<std::size_t> all(streams.size());
    std::iota(all.begin(), all.end(), 0);
    const auto split = [&](std::span<const std::size_t> members) {
        return (simultaneous && splitByHeight(streams, members, true, hands)) ||
               splitByHeight(streams, members, false, hands);
    };
    if (!split(all))
        for (const std::vector<std::size_t>& section : sectionsOf(streams, all))
            split(section);
    return hands;
}

std::size_t mendHands(FingeredPiece& music, std::stop_token stop)
{
    std::vector<Note>& notes = music.piece.notes;
    std::vector<std::size_t> order(notes.size());
    std::iota(order.begin(), order.end(), 0);
    const auto stemOf = [&](std::size_t n) {
        return std::tuple(std::llround(notes[n].beat() * 200), notes[n].hand, std::llround(notes[n].offset * 10));
    };
    std::ranges::stable_sort(order, {}, stemOf);
    std::vector<NoteToPlace> placed;
    for (std::size_t place = 0, stem = 0; place < order.size(); ++place) {
        const std::size_t n = order[place];
        stem += place > 0 && stemOf(n) != stemOf(order[place - 1]) ? 1 : 0;
        Note note = notes[n];
        note.onset = double(std::get<0>(stemOf(n))) / 200;
        placed.push_back(
            {note, {note.hand, 1, bool(music.fingering[n])}, stem, note.hand == Hand::Right ? 0U : 1U, note.hand});
    }
    const std::vector<Hand> hands = searchHands(placed, music.piece.pedal, std::move(stop));
    std::size_t moved = 0;
    for (std::size_t place = 0; place < order.size(); ++place)
        moved += std::exchange(notes[order[place]].hand, hands[place]) != hands[place] ? 1 : 0;
    return moved;
}

bool doubles(const MidiStream& copy, const MidiStream& original, double ticksPerQuarter)
{
    constexpr std::size_t fewestNotes = 4;
    const double slack = ticksPerQuarter / 16;
    const std::vector<Note>& notes = original.music.piece.notes;
    if (copy.hand != original.hand || copy.music.piece.notes.size() != notes.size() || notes.size() < fewestNotes)
        return false;
    return std::ranges::all_of(copy.music.piece.notes, [&](const Note& note) {
        const auto first = std::ranges::lower_bound(notes, note.onset - slack, {}, &Note::onset);
        const auto last = first + std::min<std::ptrdiff_t>(notes.end() - first, 32);
        return std::any_of(first, last, [&](const Note& other) {
            return other.key() == note.key() && other.onset <= note.onset + slack;
        });
    });
}

} // namespace pollex
