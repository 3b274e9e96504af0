#include "core/live/take_alignments.h"

#include "core/formats/project/take_alignment.h"
#include "core/support/parallel.h"

#include <algorithm>

namespace pollex {
namespace {

std::shared_ptr<const TakeAlignment> alignTake(const Piece& piece, const Piece& take, std::stop_token stop)
{
    auto alignment = std::make_shared<TakeAlignment>();
    for (const Attempt& attempt : attemptsIn(piece, take.notes, stop))
        alignment->chords.push_back({piece.notes[attempt.note].onset, piece.notes[attempt.note].key(), attempt});
    return alignment;
}

std::vector<Attempt> attemptsOf(const TakeAlignment& alignment, std::span<const Note> notes)
{
    std::vector<Attempt> attempts;
    for (const auto& [onset, key, outcome] : alignment.chords) {
        const auto together = std::ranges::equal_range(notes, onset, {}, &Note::onset);
        if (const auto note = std::ranges::find(together, key, &Note::key);
            note != together.end() && !note->isLeftOut())
            attempts.push_back({outcome, static_cast<std::size_t>(note - notes.begin())});
    }
    return attempts;
}

} // namespace

TakeAlignments alignNewTakes(const Piece& piece, std::span<const PracticeTake> takes, const TakeAlignments& known,
                             std::stop_token stop)
{
    TakeAlignments found;
    std::vector<TakeAlignments::iterator> open;
    for (const PracticeTake& take : takes)
        if (!known.contains(take) && !found.contains(take))
            open.push_back(found.emplace(take, nullptr).first);
    forEachInParallel(open.size(),
                      [&](std::size_t place) { open[place]->second = alignTake(piece, *open[place]->first, stop); });
    return found;
}

std::vector<std::vector<Attempt>> attemptsAt(std::span<const Note> notes, std::span<const PracticeTake> takes,
                                             const TakeAlignments& alignments)
{
    std::vector<std::vector<Attempt>> attempts;
    for (const PracticeTake& take : takes)
        if (const auto alignment = alignments.find(take); alignment != alignments.end())
            attempts.push_back(attemptsOf(*alignment->second, notes));
    return attempts;
}

} // namespace pollex
