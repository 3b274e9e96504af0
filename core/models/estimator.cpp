#include "core/models/estimator.h"

#include <algorithm>

namespace pollex {

HandPart handPart(std::span<const Note> notes, Hand hand, HandSize size, bool withContext)
{
    HandPart part{.hand = hand, .size = size};
    const auto own = static_cast<std::size_t>(std::ranges::count(notes, hand, &Note::hand));
    part.notes.reserve(own);
    part.otherHand.reserve(withContext ? notes.size() - own : 0);
    for (const Note& note : notes)
        if (note.hand == hand || withContext)
            (note.hand == hand ? part.notes : part.otherHand).push_back(note);
    return part;
}

HandEstimate Decoder::best(const Constraints& constraints, std::stop_token stop) const
{
    return bestPath(*trellis(constraints), m_notes, stop);
}

std::vector<FingerProbabilities> Decoder::probabilities(const Constraints& constraints, std::stop_token stop) const
{
    return marginals(*trellis(constraints), m_notes, m_temperature, stop);
}

HandEstimate Estimator::estimate(std::span<const Note> notes, std::span<const Pin> pins, std::stop_token stop) const
{
    if (notes.empty())
        return {};
    return prepare(handPart(notes, notes.front().hand), stop)->best({pins}, stop);
}

} // namespace pollex
