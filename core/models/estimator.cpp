#include "core/models/estimator.h"

#include "core/music/chords.h"

#include <algorithm>

namespace pollex {

namespace {

class LeaningTrellis final : public Trellis {
public:
    LeaningTrellis(std::unique_ptr<Trellis> inner, std::span<const PerFinger<float>> leanings, double scale)
        : m_inner(std::move(inner)), m_leanings(leanings), m_scale(scale)
    {
    }

    [[nodiscard]] std::size_t steps() const override { return m_inner->steps(); }

    std::size_t expand(std::size_t step, std::vector<Arc>& arcs) override
    {
        m_gains.assign(m_inner->expand(step, arcs), 0);
        for (std::size_t state = 0; state < m_gains.size(); ++state) {
            m_choices.clear();
            decide(step, static_cast<State>(state), m_choices);
            for (const auto [note, finger] : m_choices)
                m_gains[state] += m_scale * m_leanings[note][indexOf(finger)];
        }
        for (Arc& arc : arcs)
            arc.score += m_gains[arc.to];
        return m_gains.size();
    }

    void decide(std::size_t step, State state, std::vector<Choice>& choices) const override
    {
        m_inner->decide(step, state, choices);
    }

private:
    std::unique_ptr<Trellis> m_inner;
    std::span<const PerFinger<float>> m_leanings;
    double m_scale;
    std::vector<double> m_gains;
    std::vector<Choice> m_choices;
};

std::unique_ptr<Trellis> leaning(std::unique_ptr<Trellis> trellis, std::span<const PerFinger<float>> leanings,
                                 double scale)
{
    return leanings.empty() ? std::move(trellis)
                            : std::make_unique<LeaningTrellis>(std::move(trellis), leanings, scale);
}

/// So that they are fingered as the chords that the page shows. One that is spread further may well be rolled.
void alignRaggedChords(std::span<Note> notes)
{
    constexpr double mostRagged = 0.1;
    for (std::size_t n = 1; n < notes.size(); ++n) {
        const Note& before = notes[n - 1];
        Note& note = notes[n];
        if (note.earlyMilliseconds != before.earlyMilliseconds && note.onset - before.onset < mostRagged &&
            writtenTogether(before, note)) {
            note.onset = before.onset;
            note.earlyMilliseconds = before.earlyMilliseconds;
        }
    }
}

} // namespace

HandPart handPart(std::span<const Note> notes, Hand hand, HandSize size, bool withContext)
{
    HandPart part{.hand = hand, .size = size};
    const auto own = static_cast<std::size_t>(std::ranges::count(notes, hand, &Note::hand));
    part.notes.reserve(own);
    part.otherHand.reserve(withContext ? notes.size() - own : 0);
    for (const Note& note : notes)
        if (note.isPlayedBy(hand) || (withContext && note.isPlayedBy(opposite(hand))))
            (note.hand == hand ? part.notes : part.otherHand).push_back(note);
    alignRaggedChords(part.notes);
    return part;
}

HandEstimate Decoder::best(const Constraints& constraints, std::stop_token stop) const
{
    return bestPath(*leaningTrellis(constraints, stop), m_notes, stop);
}

std::unique_ptr<Trellis> Decoder::leaningTrellis(const Constraints& constraints, std::stop_token /*stop*/) const
{
    return leaning(trellis(constraints), constraints.leanings, m_temperature);
}

std::vector<FingerProbabilities> Decoder::probabilities(const Constraints& constraints, std::stop_token stop) const
{
    return marginals(*leaning(trellis(constraints), constraints.leanings, m_temperature), m_notes, m_temperature, stop);
}

HandEstimate Estimator::estimate(std::span<const Note> notes, std::span<const Pin> pins, std::stop_token stop) const
{
    if (notes.empty())
        return {};
    return prepare(handPart(notes, notes.front().hand), stop)->best({pins}, stop);
}

} // namespace pollex
