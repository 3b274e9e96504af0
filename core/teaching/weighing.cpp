#include "core/teaching/weighing.h"

#include <algorithm>
#include <cmath>

namespace pollex {
namespace {

std::vector<Finger> strikingFingers(const Fingering& fingering)
{
    std::vector<Finger> fingers(fingering.size());
    std::ranges::transform(fingering, fingers.begin(), &Touch::finger);
    return fingers;
}

/// The thumb says where the hand is. A plan that has it on the same keys must differ in more than a finger or two.
bool areDifferentPlans(const Alternative& one, const Alternative& other)
{
    constexpr int fewest = 3;
    int differences = 0;
    for (std::size_t n = 0; n < one.fingers.size(); ++n)
        if (one.fingers[n] != other.fingers[n])
            differences += std::min(one.fingers[n], other.fingers[n]) == Finger::Thumb ? fewest : 1;
    return differences >= std::min(fewest, static_cast<int>(one.fingers.size()));
}

} // namespace

Weighing::Weighing(const Suggester& suggester, std::span<const Pin> pins, const Fingering& working, Hand hand,
                   IndexRange passage, std::stop_token stop)
    : m_notes(suggester.notesOf(hand)), m_passage{placeOf(passage.first), placeOf(passage.last)},
      m_pins(gather(pins, m_notes)), m_working(strikingFingers(gather(working, m_notes))), m_candidates(candidatesOf()),
      m_trellis(suggester.decoder(hand).leaningTrellis({m_pins, m_candidates}, stop)),
      m_rivals(*m_trellis, m_notes.size(), stop)
{
}

std::size_t Weighing::placeOf(std::size_t note) const
{
    return static_cast<std::size_t>(std::ranges::lower_bound(m_notes, note) - m_notes.begin());
}

std::vector<FingerSet> Weighing::candidatesOf() const
{
    constexpr std::size_t freeToAdapt = 24;
    std::vector<FingerSet> candidates(m_notes.size(), FingerSet::all());
    for (std::size_t n = 0; n < candidates.size(); ++n)
        if (n + freeToAdapt < m_passage.first || n >= m_passage.last + freeToAdapt)
            candidates[n] = FingerSet::only(m_working[n]);
    return candidates;
}

std::optional<Rival> Weighing::departure(std::size_t place, Finger finger) const
{
    constexpr std::size_t notesToRejoin = 4;
    const std::optional<Rival> rival = m_rivals.with(place, finger);
    if (!rival || rival->shortfall > forbidden / 2)
        return std::nullopt;
    Rival departing{{{place, finger}}, rival->shortfall};
    for (const std::ptrdiff_t direction : {-1, 1}) {
        const auto step = static_cast<std::size_t>(direction); // Wraps around before the start.
        for (std::size_t n = place + step, agreeing = 0; n < m_working.size() && agreeing < notesToRejoin; n += step) {
            const auto change = std::ranges::find(rival->changes, n, &Choice::note);
            const Finger theirs = change != rival->changes.end() ? change->finger : m_rivals.best()[n];
            agreeing = theirs == m_working[n] ? agreeing + 1 : 0;
            if (agreeing == 0)
                departing.changes.push_back({n, theirs});
        }
    }
    return departing;
}

std::vector<TermScore> Weighing::termsAgainst(const Rival& rival, std::size_t place)
{
    const auto [first, last] =
        std::ranges::minmax(rival.changes, {}, [&](Choice each) { return m_rivals.stepOf(each.note); });
    const IndexRange steps{m_rivals.stepOf(first.note), m_rivals.stepOf(last.note) + 1};
    std::vector<Choice> swapped = rival.changes;
    const auto swapFingers = [&] {
        for (auto& [note, finger] : swapped)
            std::swap(m_working[note], finger);
    };
    swapFingers();
    const std::vector<TermScore> theirs = m_trellis->terms(m_working, steps);
    swapFingers();
    std::vector<TermScore> terms = m_trellis->terms(m_working, steps);

    double unnamed = rival.shortfall - m_rivals.with(place, m_working[place]).value_or(rival).shortfall;
    for (std::size_t n = 0; n < terms.size(); ++n) {
        terms[n].score -= theirs[n].score;
        unnamed -= terms[n].isInArcs ? terms[n].score : 0;
    }
    // What the terms leave is known only where the working fingering is the trellis's best.
    if (terms.empty() || std::ranges::all_of(rival.changes, [&](Choice each) {
            return m_working[each.note] == m_rivals.best()[each.note];
        }))
        terms.push_back({terms.empty() ? "model" : "playability", unnamed});
    return terms;
}

std::optional<NextBest> Weighing::nextBest(std::size_t note, const FingerProbabilities& probabilities)
{
    constexpr double hardly = 0.05;
    const std::size_t place = placeOf(note);
    if (m_pins[place])
        return std::nullopt;
    const Finger present = m_working[place];
    const auto chanceOf = [&](Finger finger) { return probabilities[indexOf(finger)]; };
    NextBest next{std::ranges::max(allFingers, {}, [&](Finger each) { return each == present ? -1 : chanceOf(each); })};
    next.isLikelier = chanceOf(next.finger) > chanceOf(present);
    const std::optional<Rival> rival = departure(place, next.finger);
    next.playable = rival.has_value();
    if (!rival)
        return next;

    for (const auto [changed, finger] : rival->changes)
        next.changes.push_back({m_notes[changed], finger});
    next.terms = termsAgainst(*rival, place);
    std::erase_if(next.terms, [](const TermScore& term) { return std::abs(term.score) < hardly; });
    std::ranges::stable_sort(next.terms, std::greater(), &TermScore::score);
    return next;
}

Alternative Weighing::wayOf(const Rival& rival) const
{
    const auto notes = m_notes.subspan(m_passage.first, m_passage.size());
    const auto fingers = std::span(m_working).subspan(m_passage.first, m_passage.size());
    Alternative way{{notes.begin(), notes.end()}, {fingers.begin(), fingers.end()}, rival.shortfall};
    for (const auto [note, finger] : rival.changes)
        if (m_passage.contains(note))
            way.fingers[note - m_passage.first] = finger;
    return way;
}

std::vector<Alternative> Weighing::ways(std::size_t count, std::optional<std::size_t> doubtful) const
{
    constexpr double farBehind = 6; // Some finger of a note is always absurd.
    const IndexRange varied = doubtful ? IndexRange{placeOf(*doubtful), placeOf(*doubtful) + 1} : m_passage;
    std::vector<Alternative> candidates;
    for (std::size_t n = varied.first; n < varied.last; ++n)
        for (const Finger finger : allFingers)
            if (const auto rival = finger != m_working[n] ? departure(n, finger) : std::nullopt)
                candidates.push_back(wayOf(*rival));
    std::ranges::stable_sort(candidates, {}, &Alternative::shortfall);

    std::vector<Alternative> found{wayOf({})};
    for (Alternative& way : candidates) {
        const auto differs = [&](const Alternative& listed) { return areDifferentPlans(way, listed); };
        const bool isSensible = way.shortfall <= candidates.front().shortfall + farBehind;
        if (found.size() < count && (doubtful ? isSensible : std::ranges::all_of(found, differs)))
            found.push_back(std::move(way));
    }
    return found;
}

} // namespace pollex
