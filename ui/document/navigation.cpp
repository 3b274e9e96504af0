#include "ui/document/navigation.h"

#include "core/music/chords.h"

#include <algorithm>

namespace pollex::navigation {
namespace {

Place stepInHand(Notes notes, std::size_t note, int direction, Hand hand)
{
    do
        note += static_cast<std::size_t>(direction); // Wraps around before the start.
    while (note < notes.size() && notes[note].hand != hand);
    return note < notes.size() ? Place(note) : std::nullopt;
}

} // namespace

std::vector<std::size_t> chordOf(Notes notes, std::size_t note)
{
    std::vector<std::size_t> chord{note};
    for (const int direction : {-1, 1})
        for (Place at = note, next; (next = stepInHand(notes, *at, direction, notes[note].hand)) &&
                                    struckTogether(notes[std::min(*at, *next)], notes[std::max(*at, *next)]);
             at = next)
            chord.push_back(*next);
    std::ranges::sort(chord, {}, [&](std::size_t n) { return std::pair(notes[n].key(), n); });
    return chord;
}

Place withinChord(Notes notes, std::size_t note, int direction)
{
    std::vector<std::size_t> chord = chordOf(notes, note);
    if (direction < 0)
        std::ranges::reverse(chord);
    const auto found = std::ranges::find_if(
        chord, [&](std::size_t n) { return (notes[n].key() - notes[note].key()) * direction > 0; });
    return found == chord.end() ? std::nullopt : Place(*found);
}

Place nextChord(Notes notes, std::size_t note, int direction)
{
    const auto [first, last] = std::ranges::minmax(chordOf(notes, note));
    const Place next = stepInHand(notes, direction > 0 ? last : first, direction, notes[note].hand);
    return next ? Place(chordOf(notes, *next).front()) : next;
}

Place nextNote(Notes notes, std::size_t note, int direction)
{
    if (const Place within = withinChord(notes, note, direction))
        return within;
    const Place next = nextChord(notes, note, direction);
    return next && direction < 0 ? Place(chordOf(notes, *next).back()) : next;
}

Place otherHand(Notes notes, std::size_t note)
{
    const Place before = stepInHand(notes, note, -1, opposite(notes[note].hand));
    const Place after = stepInHand(notes, note, 1, opposite(notes[note].hand));
    const double onset = notes[note].onset;
    const Place nearest =
        before && (!after || onset - notes[*before].onset <= notes[*after].onset - onset) ? before : after;
    return nearest ? Place(chordOf(notes, *nearest).front()) : nearest;
}

Place nextWhere(std::size_t count, Place from, int direction, const std::function<bool(std::size_t)>& test)
{
    std::size_t note = from.value_or(direction > 0 ? count - 1 : 0);
    for (std::size_t tried = 0; tried < count; ++tried) {
        note = (note + count + static_cast<std::size_t>(direction)) % count;
        if (test(note))
            return note;
    }
    return std::nullopt;
}

std::vector<std::size_t> movedPassageFrom(Notes notes, std::size_t note)
{
    const auto nextMoved = [&](std::size_t from, int direction) {
        constexpr int longestGap = 4;
        Place at = from;
        for (int gap = 0; at && gap <= longestGap; ++gap)
            if (at = stepInHand(notes, *at, direction, notes[note].hand);
                at && notes[*at].marks.has(NoteMark::OffStaff))
                return at;
        return Place();
    };
    std::vector<std::size_t> passage;
    if (notes[note].marks.has(NoteMark::OffStaff) && !nextMoved(note, -1))
        for (Place at = note; at; at = nextMoved(*at, 1))
            passage.push_back(*at);
    return passage;
}

IndexRange passageAround(Notes notes, std::size_t note)
{
    constexpr std::size_t eachWay = 5;
    IndexRange passage{note, note + 1};
    for (const int direction : {-1, 1}) {
        Place at = note;
        for (std::size_t taken = 0; at && taken < eachWay; at = nextChord(notes, *at, direction)) {
            for (const std::size_t each : chordOf(notes, *at)) {
                passage = {std::min(passage.first, each), std::max(passage.last, each + 1)};
                ++taken;
            }
        }
    }
    return passage;
}

IndexRange wholeBars(const Piece& piece, IndexRange notes)
{
    const auto barOf = [&](std::size_t note) {
        return piece.bars.empty() ? note : barAt(piece.bars, piece.notes[note].beat());
    };
    while (notes.first > 0 && barOf(notes.first - 1) == barOf(notes.first))
        --notes.first;
    while (notes.last < piece.notes.size() && barOf(notes.last) == barOf(notes.last - 1))
        ++notes.last;
    return notes;
}

std::vector<std::size_t> range(Notes notes, std::size_t from, std::size_t to)
{
    const auto [first, last] = std::minmax(notes[from].onset, notes[to].onset);
    std::vector<std::size_t> between;
    for (auto note = std::ranges::lower_bound(notes, first - chordWindow, {}, &Note::onset);
         note != notes.end() && note->onset <= last + chordWindow; ++note)
        if (note->hand == notes[from].hand || note->hand == notes[to].hand)
            between.push_back(static_cast<std::size_t>(note - notes.begin()));
    return between;
}

} // namespace pollex::navigation
