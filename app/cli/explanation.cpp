#include "app/cli/explanation.h"

#include "core/teaching/reasons.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace pollex::cli {
namespace {

/// The last three columns.
std::string verdictOn(std::size_t note, const Reasons& reasons, const std::optional<NextBest>& next)
{
    if (!next)
        return fmt::format("\tpinned\t{}", reasons.of(note));
    std::vector<std::string> terms;
    terms.reserve(next->terms.size());
    for (const TermScore& term : next->terms)
        terms.push_back(fmt::format("{} {:+.1f}", term.name, term.score));
    return fmt::format("{}\t{}\t{} {}", next->playable ? std::to_string(numberOf(next->finger)) : "",
                       next->playable ? fmt::format("{}", fmt::join(terms, ", ")) : "playability", reasons.of(note),
                       reasons.against(*next));
}

} // namespace

std::string explainFingers(const Suggester& suggester, const Score& score)
{
    const std::vector<Note>& notes = score.piece.notes;
    const std::vector<Pin> pins = score.pins();
    const std::vector<FingerProbabilities> probabilities = suggester.probabilities(pins);
    std::vector<std::string> rows(notes.size());
    for (const Hand hand : bothHands) {
        Weighing weighing(suggester, pins, score.fingering, hand, {0, notes.size()});
        const Reasons reasons(score.piece, score.fingering, hand, score.settings.handSize);
        for (const std::size_t n : suggester.notesOf(hand))
            rows[n] =
                fmt::format("{}\t{}\t{}\t{}\t{:.3f}\t{}\n", describePlace(score.piece, notes[n].beat()), nameOf(hand),
                            notes[n].pitch.name(), score.fingering[n].label(), fmt::join(probabilities[n], "\t"),
                            verdictOn(n, reasons, weighing.nextBest(n, probabilities[n])));
    }
    return fmt::format("place\thand\tpitch\tfinger\tp1\tp2\tp3\tp4\tp5\tnext\tterms\treason\n{}", fmt::join(rows, ""));
}

} // namespace pollex::cli
