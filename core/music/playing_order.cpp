#include "core/music/playing_order.h"

#include "core/support/limits.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

namespace pollex {
namespace {

constexpr double timeSlack = 1e-4;
constexpr double farthestFromBeat = 2; ///< Seconds, for a long run of grace notes.

IndexRange notesNear(std::span<const Note> notes, TimeSpan span)
{
    const auto placeOf = [&](double time) {
        return static_cast<std::size_t>(std::ranges::lower_bound(notes, time, {}, &Note::onset) - notes.begin());
    };
    return {placeOf(span.start - farthestFromBeat), placeOf(span.end + farthestFromBeat)};
}

/// The page ties it into `time`, and so a jump to there does too.
std::optional<std::size_t> noteLastingInto(std::span<const Note> notes, int key, double time)
{
    constexpr std::size_t lookBack = 64;
    const auto next =
        static_cast<std::size_t>(std::ranges::lower_bound(notes, time - timeSlack, {}, &Note::onset) - notes.begin());
    for (std::size_t n = next - std::min(next, lookBack); n < next; ++n)
        if (notes[n].key() == key && notes[n].beat() < time - timeSlack && notes[n].offset > time + timeSlack)
            return n;
    return std::nullopt;
}

/// Appends the bars, tempi or keys of a stretch, beginning with the one that is in force at its start.
template <typename Change>
void appendChanges(const std::vector<Change>& all, TimeSpan span, double shift, std::vector<Change>& played)
{
    auto change = std::ranges::upper_bound(all, span.start + timeSlack, {}, &Change::start);
    for (change -= change == all.begin() ? 0 : 1; change != all.end() && change->start < span.end - timeSlack;
         ++change) {
        const double start = played.empty() ? change->start : std::max(change->start, span.start);
        played.emplace_back(*change).start = std::max(start + shift, 0.0);
    }
}

void appendPedal(const std::vector<TimeSpan>& all, TimeSpan span, double shift, std::vector<TimeSpan>& played)
{
    for (auto down = std::ranges::upper_bound(all, span.start + timeSlack, {}, &TimeSpan::end);
         down != all.end() && down->start < span.end - timeSlack; ++down)
        played.push_back({std::max(down->start, span.start) + shift, std::min(down->end, span.end) + shift});
}

} // namespace

std::vector<std::size_t> notesWrittenIn(std::span<const Note> notes, TimeSpan span)
{
    std::vector<std::size_t> found;
    const IndexRange near = notesNear(notes, span);
    for (std::size_t n = near.first; n < near.last; ++n)
        if (notes[n].beat() >= span.start - timeSlack && notes[n].beat() < span.end - timeSlack)
            found.push_back(n);
    return found;
}

bool orderIsWithinLimits(const Piece& piece)
{
    std::size_t items = 0;
    double seconds = 0;
    for (const TimeSpan span : piece.order) {
        const auto within = [&](const auto& list, auto start) {
            return static_cast<std::size_t>(std::ranges::upper_bound(list, span.end, {}, start) -
                                            std::ranges::lower_bound(list, span.start, {}, start));
        };
        items += 1 + notesNear(piece.notes, span).size() + within(piece.bars, &Bar::start) +
                 within(piece.tempi, &Tempo::start) + within(piece.keys, &KeySignature::start) +
                 within(piece.pedal, &TimeSpan::start);
        seconds += span.end - span.start;
    }
    return items <= limits::notes && seconds <= limits::seconds;
}

Unfolded::Unfolded(const Piece& page) : piece{.title = page.title, .composer = page.composer}
{
    if (page.order.empty()) {
        piece = page;
        stretches = {{{0, limits::seconds}, 0}};
        for (std::size_t n = 0; n < page.notes.size(); ++n)
            written.push_back(n);
        return;
    }

    std::map<int, std::size_t> downAtJump;
    double start = page.order.front().start;
    for (const TimeSpan& span : page.order) {
        const double shift = start - span.start;
        const std::map<int, std::size_t> down = std::exchange(downAtJump, {});
        for (const auto& [key, place] : down) {
            if (const auto tied = noteLastingInto(page.notes, key, span.start)) {
                piece.notes[place].offset = std::min(page.notes[*tied].offset, span.end) + shift;
                ties.push_back({written[place], *tied});
            }
        }
        for (const std::size_t n : notesWrittenIn(page.notes, span)) {
            Note note = page.notes[n];
            const bool lasts = note.offset >= span.end - timeSlack;
            note.onset = std::max(note.onset + shift, 0.0);
            note.offset = std::max(note.onset, std::min(note.offset, span.end) + shift);
            std::size_t place = piece.notes.size();
            if (note.marks.has(NoteMark::TiedOver) && note.onset < start + timeSlack && down.contains(note.key())) {
                place = down.at(note.key());
                piece.notes[place].offset = note.offset;
                ties.push_back({written[place], n});
            } else {
                note.marks.set(NoteMark::TiedOver, false);
                piece.notes.push_back(note);
                written.push_back(n);
            }
            if (lasts)
                downAtJump[note.key()] = place;
        }
        appendChanges(page.bars, span, shift, piece.bars);
        appendChanges(page.tempi, span, shift, piece.tempi);
        appendChanges(page.keys, span, shift, piece.keys);
        appendPedal(page.pedal, span, shift, piece.pedal);
        stretches.push_back({span, start});
        start += span.end - span.start;
    }

    // Grace notes reach back over a jump.
    std::vector<std::size_t> byOnset(written.size());
    std::ranges::generate(byOnset, [next = std::size_t{0}]() mutable { return next++; });
    std::ranges::stable_sort(byOnset, {}, [&](std::size_t n) { return piece.notes[n].onset; });
    piece.notes = gather(piece.notes, byOnset);
    written = gather(written, byOnset);
}

double Unfolded::writtenTime(double played) const
{
    const Stretch& stretch =
        *std::prev(std::ranges::upper_bound(stretches.begin() + 1, stretches.end(), played, {}, &Stretch::start));
    return stretch.written.start + played - stretch.start;
}

double Unfolded::playedTime(double writtenAt, double near) const
{
    const auto timeIn = [&](const Stretch& stretch) { return stretch.start + writtenAt - stretch.written.start; };
    return timeIn(std::ranges::min(stretches, {}, [&](const Stretch& stretch) {
        const double outside = std::max(
            {stretch.written.start - timeSlack - writtenAt, writtenAt - stretch.written.end + 2 * timeSlack, 0.0});
        return std::pair(outside, std::abs(timeIn(stretch) - near));
    }));
}

} // namespace pollex
