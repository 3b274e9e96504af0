#include "core/models/suggester.h"

#include "core/models/jumps.h"
#include "core/support/parallel.h"

#include <algorithm>
#include <cmath>

namespace pollex {
namespace {

void forBothHands(const std::function<void(Hand)>& job)
{
    forEachInParallel(bothHands.size(), [&](std::size_t index) { job(bothHands[index]); });
}

/// Editors defy a near certainty more often than one score can foresee, and take a mere favourite more often too. So a
/// sharper reading of it is mixed with a little of a much flatter one.
FingerProbabilities withLeeway(const FingerProbabilities& probabilities, float leeway)
{
    FingerProbabilities mixed{};
    for (const auto& [share, exponent] : {std::pair(1 - leeway, 1 + leeway), {leeway, leeway}}) {
        FingerProbabilities powers{};
        float sum = 0;
        for (std::size_t finger = 0; finger < fingerCount; ++finger)
            sum += powers[finger] = std::pow(probabilities[finger], exponent);
        for (std::size_t finger = 0; finger < fingerCount && sum > 0; ++finger)
            mixed[finger] += share * powers[finger] / sum;
    }
    return mixed;
}

} // namespace

Suggester::Suggester(Model model, std::span<const Note> notes, HandSize size, std::stop_token stop)
    : m_model(std::move(model)), m_notes(notes.size())
{
    forBothHands([&](Hand hand) {
        m_indices[hand] = indicesOf(notes, hand);
        m_decoders[hand] = m_model->prepare(handPart(notes, hand, size, m_model->readsOtherHand()), stop);
    });
}

Suggester Suggester::of(Model model, const Piece& piece, HandSize size, std::stop_token stop)
{
    if (piece.order.empty())
        return {std::move(model), piece.notes, size, stop};
    Suggester suggester;
    suggester.m_model = std::move(model);
    suggester.m_notes = piece.notes.size();
    forBothHands([&](Hand hand) {
        suggester.m_indices[hand] = indicesOf(piece.notes, hand);
        suggester.m_decoders[hand] = prepareWithJumps(*suggester.m_model, piece, hand, size, stop);
    });
    return suggester;
}

std::vector<Pin> Suggester::pinsOf(Hand hand, std::span<const Pin> pins) const
{
    return std::ranges::none_of(pins, &Pin::operator bool) ? std::vector<Pin>() : gather(pins, m_indices[hand]);
}

Fingering Suggester::complete(std::span<const Pin> pins, std::stop_token stop) const
{
    Fingering fingering(pins.begin(), pins.end());
    fingering.resize(m_notes);
    forBothHands([&](Hand hand) {
        const HandEstimate estimate = m_decoders[hand]->best({pinsOf(hand, pins)}, stop);
        for (std::size_t n = 0; n < estimate.fingers.size(); ++n)
            if (Touch& touch = fingering[m_indices[hand][n]]; !touch)
                touch = Touch(hand, estimate.fingers[n]);
        for (const auto [n, finger] : estimate.substitutions)
            fingering[m_indices[hand][n]].append({hand, finger});
    });
    return fingering;
}

std::vector<FingerProbabilities> Suggester::probabilities(std::span<const Pin> pins, std::stop_token stop) const
{
    std::vector<FingerProbabilities> result(m_notes);
    const float leeway = m_model->leeway();
    forBothHands([&](Hand hand) {
        const auto ofHand = m_decoders[hand]->probabilities({pinsOf(hand, pins)}, stop);
        for (std::size_t n = 0; n < ofHand.size(); ++n)
            result[m_indices[hand][n]] = leeway > 0 ? withLeeway(ofHand[n], leeway) : ofHand[n];
    });
    return result;
}

Fingering suggest(const Model& model, const Piece& piece, std::span<const Pin> pins, HandSize size,
                  std::stop_token stop)
{
    return Suggester::of(model, piece, size, stop).complete(pins, stop);
}

} // namespace pollex
