#include "core/models/crf/scored_hand.h"

#include "core/models/crf/chain.h"
#include "core/models/crf/terms/holding.h"
#include "core/models/crf/terms/shares.h"
#include "core/support/errors.h"

#include <algorithm>

namespace pollex {

ScoredHand::ScoredHand(const Crf& model, const HandPart& part, const StrokeFeatures& features, std::stop_token stop)
    : m_model(model.parameters()), m_preferences(model.preferences()), m_size(part.size), m_strokes(features.strokes()),
      m_comfort(m_strokes, part.hand, part.size), m_positions(m_strokes),
      m_restrikes(m_preferences.sameChord > 0 ? findRestrikes(m_strokes) : std::vector<std::uint32_t>()),
      m_scores(Potentials(m_model.encoder).scoreAll(m_model.weights, features, stop))
{
    if (part.isFragment)
        m_preferences.strongFingers = 0;
    for (std::size_t n = 0; n < m_scores.size(); ++n)
        charge(m_preferences, n, m_scores[n]);
}

void ScoredHand::charge(const Preferences& preferences, std::size_t n, StepScores& scores) const
{
    m_comfort.charge(preferences, n, scores);
    m_positions.chargeMoves(n, preferences.position, scores);
}

ScoredStrokes ScoredHand::scored() const
{
    return {m_strokes,
            m_scores,
            m_model.weights,
            m_size,
            m_restrikes,
            m_preferences.sameChord,
            m_comfort.holdEnds(),
            m_preferences.tangle};
}

std::vector<TermScore> ScoredHand::terms(const std::function<Finger(std::size_t)>& fingerOf, IndexRange range) const
{
    const auto indexAt = [&](std::size_t n, std::size_t lag) { return n < lag ? 0 : indexOf(fingerOf(n - lag)); };
    const auto pairsOf = [&](const StepScores& scores, std::size_t n) {
        return scores.near[fingerCount * indexAt(n, 1) + indexAt(n, 0)] +
               scores.far[fingerCount * indexAt(n, 2) + indexAt(n, 0)];
    };
    std::vector<TermScore> parts{{"network"}};
    for (std::size_t n = range.first; n < range.last; ++n)
        parts[0].score += pairsOf(m_scores[n], n) +
                          m_model.weights[m_scores[n].triples + 25 * indexAt(n, 2) + 5 * indexAt(n, 1) + indexAt(n, 0)];
    for (const Term& term : allTerms()) {
        Preferences alone;
        alone.*term.weight = m_preferences.*term.weight;
        TermScore part{term.name};
        for (std::size_t n = range.first; n < range.last; ++n) {
            StepScores scores;
            charge(alone, n, scores);
            parts[0].score -= pairsOf(scores, n);
            part.score += pairsOf(scores, n);
            if (alone.sameChord > 0 && m_restrikes[n] != 0 && fingerOf(m_restrikes[n]) != fingerOf(n))
                part.score -= alone.sameChord;
            if (alone.tangle > 0)
                part.score -= alone.tangle * tanglesAt(n, fingerOf);
        }
        parts.push_back(part);
    }
    return parts;
}

float ScoredHand::tanglesAt(std::size_t n, const std::function<Finger(std::size_t)>& fingerOf) const
{
    float sum = 0;
    for (std::size_t held = n - std::min(n, longestHold); held < n; ++held)
        if (m_strokes.overlap(held, n) == Overlap::Held && n < m_comfort.holdEnds()[held])
            sum += shareOfTangle(m_strokes[n].key - m_strokes[held].key, fingerOf(held), fingerOf(n), m_size);
    return sum;
}

StrokeTable ScoredHand::shares(const Constraints& constraints, const PinsByStroke& pins, const StrokeTable& bonus,
                               std::stop_token stop) const
{
    constexpr std::size_t block = 1024;
    constexpr std::size_t overlap = 32;
    const auto temperature = static_cast<float>(m_model.temperature);
    StrokeTable table(pins.size());
    Chain chain;
    for (std::size_t first = 0; first < pins.size(); first += block) {
        throwIfStopped(stop);
        const std::size_t start = first - std::min(first, overlap);
        const std::size_t count = std::min(pins.size(), first + block + overlap) - start;
        Chain::Evidence evidence = Chain::evidenceOf(std::span(bonus).subspan(start, count), temperature);
        Chain::impose(std::span(pins).subspan(start, count), evidence, 1e-6F);
        chain.load(std::span(m_scores).subspan(start, count), m_model.weights, start == 0, temperature);
        for (std::size_t stroke = start; stroke < start + count; ++stroke)
            if (pins[stroke] && stroke + 1 == m_strokes.chords[m_strokes[stroke].chord].last)
                chain.substitute(stroke - start, *pins[stroke],
                                 constraints.leaving(m_strokes.notesOf(stroke).front(), *pins[stroke]));
        const auto probabilities = chain.probabilities(evidence);
        for (std::size_t stroke = first; stroke < std::min(pins.size(), first + block); ++stroke)
            table[stroke] = probabilities[stroke - start];
    }
    return table;
}

const StrokeTable& ScoredHand::sharesWithoutPins() const
{
    std::call_once(m_sharesFound, [&] {
        const PinsByStroke none(m_strokes.size());
        StrokeTable bonus(m_strokes.size());
        m_positions.favourStrongFingers(none, m_preferences.strongFingers, bonus);
        m_shares = shares({}, none, bonus, {});
    });
    return m_shares;
}

const Echoes& ScoredHand::echoes() const
{
    std::call_once(m_echoesFound, [&] { m_echoes.emplace(m_strokes); });
    return *m_echoes;
}

} // namespace pollex
