// The hand is decoded as it is written. Each jump has a small decoder of its own for the notes on either side, and
// what joining them does to their probabilities leans on the chords next to it: one round of belief propagation.
#include "core/models/jumps.h"

#include "core/music/chords.h"
#include "core/music/playing_order.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace pollex {
namespace {

constexpr double seamSlack = 1e-4;
constexpr double longRest = 3; ///< Seconds after which a hand starts afresh.

void delay(std::span<Note> notes, double seconds)
{
    for (Note& note : notes) {
        note.onset += seconds;
        note.offset += seconds;
    }
}

/// The written notes, with a long rest wherever the next bar never follows, as after a first ending.
std::vector<Note> withBreaks(const Piece& piece)
{
    std::set<double> breaks;
    for (const TimeSpan span : piece.order)
        breaks.insert(span.end);
    for (const TimeSpan span : piece.order)
        if (span.start < span.end)
            breaks.erase(breaks.upper_bound(span.start), breaks.lower_bound(span.end));
    std::vector<Note> notes = piece.notes;
    double lag = 0;
    for (auto next = breaks.begin(); Note & note : notes) {
        for (; next != breaks.end() && note.beat() >= *next - seamSlack; ++next)
            lag += longRest;
        note.offset += next != breaks.end() && note.offset > *next + seamSlack ? longRest : 0;
        delay({&note, 1}, lag);
    }
    return notes;
}

class Seam {
public:
    /// `notes` are the hand's.
    Seam(const Estimator& model, std::span<const Note> notes, TimeSpan from, TimeSpan to, HandSize size,
         std::stop_token stop)
    {
        constexpr std::size_t context = 12;
        const std::vector<std::size_t> before = notesWrittenIn(notes, from);
        m_notes.assign(before.end() - std::ptrdiff_t(std::min(context, before.size())), before.end());
        std::vector<Note> joined = gather(notes, m_notes);
        for (Note& note : joined)
            note.offset = std::min(note.offset, from.end);
        const std::size_t jump = joined.size();
        for (const std::size_t n : notesWrittenIn(notes, to)) {
            Note note = notes[n];
            delay({&note, 1}, from.end - to.start);
            const auto tied = std::ranges::find_if(joined, [&](const Note& held) {
                return note.marks.has(NoteMark::TiedOver) && held.key() == note.key() &&
                       held.offset > note.onset - seamSlack;
            });
            if (tied != joined.end()) {
                tied->offset = note.offset;
            } else if (jump > 0 && joined.size() < jump + context) {
                note.onset = std::max(note.onset, joined.back().onset);
                joined.push_back(note);
                m_notes.push_back(n);
            }
        }
        if (joined.size() == jump)
            return;

        const std::span<Note> after = std::span(joined).subspan(jump);
        m_next = {findChords(std::span(joined).first(jump)).back().first, jump + findChords(after).front().last};
        const auto prepare = [&](std::span<const Note> fragment) {
            HandPart part = handPart(fragment, joined.front().hand, size);
            part.isFragment = true;
            return model.prepare(part, stop);
        };
        m_jump = jump;
        m_joined = prepare(joined);
        m_before = prepare(std::span(joined).first(jump));
        m_after = prepare(after);
    }

    void addLeanings(const Constraints& constraints, std::span<PerFinger<float>> leanings, std::stop_token stop) const
    {
        constexpr float unlikely = 0.003F;
        if (!m_joined)
            return;
        std::vector<Pin> pins(m_notes.size());
        std::ranges::transform(m_notes, pins.begin(), [&](std::size_t note) { return constraints.pin(note); });
        const auto joined = m_joined->probabilities({pins}, stop);
        auto apart = m_before->probabilities({std::span(pins).first(m_jump)}, stop);
        std::ranges::copy(m_after->probabilities({std::span(pins).subspan(m_jump)}, stop), std::back_inserter(apart));
        for (std::size_t place = m_next.first; place < m_next.last; ++place)
            for (std::size_t finger = 0; finger < fingerCount; ++finger)
                leanings[m_notes[place]][finger] +=
                    std::log((joined[place][finger] + unlikely) / (apart[place][finger] + unlikely));
    }

private:
    std::vector<std::size_t> m_notes;
    std::size_t m_jump = 0;
    IndexRange m_next; ///< The two chords next to the jump.
    std::unique_ptr<Decoder> m_joined;
    std::unique_ptr<Decoder> m_before;
    std::unique_ptr<Decoder> m_after;
};

struct Lists {
    std::vector<FingerSet> candidates;
    std::vector<PerFinger<float>> leanings;
};

/// Keeps the lists to which another trellis refers.
class TrellisWithLists final : public Trellis {
public:
    TrellisWithLists(const Decoder& decoder, std::span<const Pin> pins, Lists lists, std::stop_token stop)
        : m_lists(std::move(lists)), m_inner(decoder.leaningTrellis({pins, m_lists.candidates, m_lists.leanings}, stop))
    {
    }

    [[nodiscard]] std::size_t steps() const override { return m_inner->steps(); }
    std::size_t expand(std::size_t step, std::vector<Arc>& arcs) override { return m_inner->expand(step, arcs); }

    void decide(std::size_t step, State state, std::vector<Choice>& choices) const override
    {
        m_inner->decide(step, state, choices);
    }

    [[nodiscard]] std::vector<TermScore> terms(std::span<const Finger> fingers, IndexRange steps) const override
    {
        return m_inner->terms(fingers, steps);
    }

private:
    Lists m_lists;
    std::unique_ptr<Trellis> m_inner;
};

class JumpingDecoder final : public Decoder {
public:
    JumpingDecoder(const Estimator& model, const Piece& piece, const std::vector<std::size_t>& indices, Hand hand,
                   HandSize size, std::stop_token stop)
        : Decoder(indices.size(), 1), m_count(indices.size()),
          m_written(model.prepare(handPart(withBreaks(piece), hand, size, model.readsOtherHand()), stop))
    {
        const std::vector<Note> notes = gather(piece.notes, indices);
        std::set<std::pair<double, double>> seen;
        for (std::size_t next = 1; next < piece.order.size(); ++next)
            if (seen.emplace(piece.order[next - 1].end, piece.order[next].start).second)
                m_seams.emplace_back(model, notes, piece.order[next - 1], piece.order[next], size, stop);

        const auto placeOf = [&](std::size_t note) {
            return static_cast<std::size_t>(std::ranges::lower_bound(indices, note) - indices.begin());
        };
        for (const auto [struck, continuation] : Unfolded(piece).ties)
            if (piece.notes[struck].isPlayedBy(hand) && piece.notes[continuation].isPlayedBy(hand))
                m_ties.push_back({placeOf(struck), placeOf(continuation)});
    }

    [[nodiscard]] HandEstimate best(const Constraints& constraints, std::stop_token stop) const override
    {
        const Lists lists = listsFor(constraints, stop);
        return m_written->best({constraints.pins, lists.candidates, lists.leanings}, stop);
    }

    [[nodiscard]] std::vector<FingerProbabilities> probabilities(const Constraints& constraints,
                                                                 std::stop_token stop) const override
    {
        const Lists lists = listsFor(constraints, stop);
        return m_written->probabilities({constraints.pins, lists.candidates, lists.leanings}, stop);
    }

    [[nodiscard]] std::unique_ptr<Trellis> trellis(const Constraints& constraints) const override
    {
        return m_written->trellis(constraints);
    }

    [[nodiscard]] std::unique_ptr<Trellis> leaningTrellis(const Constraints& constraints,
                                                          std::stop_token stop) const override
    {
        return std::make_unique<TrellisWithLists>(*m_written, constraints.pins, listsFor(constraints, stop), stop);
    }

private:
    [[nodiscard]] Lists listsFor(const Constraints& constraints, std::stop_token stop) const
    {
        Lists lists{{constraints.candidates.begin(), constraints.candidates.end()},
                    {constraints.leanings.begin(), constraints.leanings.end()}};
        lists.candidates.resize(m_count, FingerSet::all());
        lists.leanings.resize(m_count);
        for (const Seam& seam : m_seams)
            seam.addLeanings(constraints, lists.leanings, stop);
        if (m_ties.empty())
            return lists;

        // Both ends of a tie are one key under one finger, which is chosen where it is struck.
        const HandEstimate free = m_written->best({constraints.pins, lists.candidates, lists.leanings}, stop);
        for (const auto [struck, continuation] : m_ties) {
            const Pin first = constraints.pin(struck);
            const Pin second = constraints.pin(continuation);
            lists.candidates[struck] = lists.candidates[continuation] =
                FingerSet::only(first    ? first.last().finger
                                : second ? second.finger()
                                         : free.fingers[struck]);
        }
        return lists;
    }

    std::size_t m_count;
    std::unique_ptr<Decoder> m_written;
    std::vector<Seam> m_seams;
    std::vector<Unfolded::Tie> m_ties; ///< By their places among the hand's notes.
};

} // namespace

std::unique_ptr<Decoder> prepareWithJumps(const Estimator& model, const Piece& piece, Hand hand, HandSize size,
                                          std::stop_token stop)
{
    return std::make_unique<JumpingDecoder>(model, piece, indicesOf(piece.notes, hand), hand, size, stop);
}

} // namespace pollex
