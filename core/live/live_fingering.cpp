#include "core/live/live_fingering.h"

#include "core/hands/hand_features.h"
#include "core/music/faults.h"

#include <algorithm>

namespace pollex {

LiveFingering::LiveFingering(Model model, std::shared_ptr<const HandSeparator> separator, HandRule rule, HandSize size)
    : m_model(std::move(model)), m_separator(std::move(separator)), m_rule(rule), m_size(size)
{
}

void LiveFingering::separate(std::span<Note> notes, std::stop_token stop) const
{
    applyRule(notes, HandSeparator::Form::Whole, stop);
}

void LiveFingering::applyRule(std::span<Note> notes, HandSeparator::Form form, std::stop_token stop) const
{
    if (m_rule.kind == HandRule::Kind::Separate)
        return m_separator->separate(notes, {}, form, stop);
    for (Note& note : notes) {
        const bool right = m_rule.kind == HandRule::Kind::Split ? note.key() >= m_rule.splitKey
                                                                : m_rule.kind == HandRule::Kind::RightOnly;
        note.hand = right ? Hand::Right : Hand::Left;
    }
}

void LiveFingering::update(Take& take)
{
    constexpr std::size_t context = 80;
    constexpr std::size_t unsettled = 16;
    std::vector<Note>& notes = take.piece().notes;
    const std::size_t known = m_fingering.size();
    if (known == notes.size())
        return;
    const std::size_t first = known - std::min(known, context);
    m_fingering.resize(notes.size());

    // A key that is down will stay so for a while, and must keep its finger busy.
    std::vector<Note> recent(notes.begin() + static_cast<std::ptrdiff_t>(first), notes.end());
    for (const std::size_t down : take.notesDown())
        if (down >= first)
            recent[down - first].offset += 4 * holdTolerance;
    applyRule(recent, HandSeparator::Form::Streaming, {});
    for (std::size_t n = first; n < notes.size(); ++n) {
        if (n >= known || notes[n].onset >= notes[known].onset - HandFeatures::lookAhead)
            notes[n].hand = recent[n - first].hand;
        recent[n - first].hand = notes[n].hand;
    }

    for (const Hand hand : bothHands) {
        const std::vector<std::size_t> indices = indicesOf(recent, hand);
        std::vector<FingerSet> open(indices.size(), FingerSet::all());
        for (std::size_t n = 0; n + unsettled < indices.size(); ++n)
            if (const Touch settled = m_fingering[first + indices[n]]; settled && settled.hand() == hand)
                open[n] = FingerSet::only(settled.finger());
        const HandEstimate best = m_model->prepare(handPart(recent, hand, m_size))->best({{}, open});
        for (std::size_t n = 0; n < indices.size(); ++n)
            m_fingering[first + indices[n]] = Touch(hand, best.fingers[n]);
    }
}

} // namespace pollex
