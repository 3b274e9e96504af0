#include "core/training/accuracy.h"

#include "core/analysis/playability.h"
#include "core/models/suggester.h"
#include "core/music/recurrences.h"
#include "core/support/parallel.h"

#include <cmath>
#include <numeric>
#include <utility>

namespace pollex {
namespace {

struct Tally {
    double tries = 0;
    double hits = 0;

    /// Counts the marks that are not among `pins`.
    void add(const Fingering& guesses, const Fingering& marks, const Fingering& pins = {})
    {
        for (std::size_t note = 0; note < marks.size(); ++note) {
            if (marks[note] && (pins.empty() || !pins[note])) {
                ++tries;
                hits += guesses[note].strikesLike(marks[note]) ? 1 : 0;
            }
        }
    }

    [[nodiscard]] static double share(std::span<const Tally> tallies)
    {
        Tally sum;
        for (const Tally& tally : tallies)
            sum = {sum.tries + tally.tries, sum.hits + tally.hits};
        return sum.tries > 0 ? sum.hits / sum.tries : 0;
    }
};

Tally tallyCorrections(const Model& model, const FingeredPiece& music, std::stop_token stop)
{
    constexpr std::size_t length = 500;
    Tally tally;
    if (10 * countMarked(music.fingering) < 3 * music.fingering.size())
        return tally;
    const std::span<const Note> notes = std::span(music.piece.notes).first(std::min(length, music.piece.notes.size()));
    const Suggester suggester(model, notes, {}, stop);
    Fingering pins(notes.size());
    for (std::size_t note = 0; note < notes.size(); ++note) {
        if (!music.fingering[note])
            continue;
        ++tally.tries;
        tally.hits += suggester.complete(pins, stop)[note].strikesLike(music.fingering[note]) ? 0 : 1;
        pins[note] = music.fingering[note];
    }
    return tally;
}

Tally tallyInconsistencies(std::span<const Note> notes, const Fingering& estimate)
{
    Tally tally;
    for (const Hand hand : bothHands) {
        const std::vector<std::size_t> indices = indicesOf(notes, hand);
        const Strokes strokes(gather(notes, indices), hand);
        const Recurrences passages(strokes, samePassage);
        const auto touchOf = [&](std::size_t stroke) { return estimate[indices[strokes.notesOf(stroke).front()]]; };
        for (std::size_t stroke = 0; stroke < strokes.size(); ++stroke) {
            tally.tries += passages.firstLike(stroke) != stroke ? 1 : 0;
            tally.hits += touchOf(stroke).strikesLike(touchOf(passages.firstLike(stroke))) ? 0 : 1;
        }
    }
    return tally;
}

} // namespace

Fingering everySecondMark(Fingering marks, bool keepFirst)
{
    PerHand<bool> keep{keepFirst, keepFirst};
    for (Touch& mark : marks)
        if (mark && !std::exchange(keep[mark.hand()], !keep[mark.hand()]))
            mark = {};
    return marks;
}

double shareMatched(const Model& model, const Corpus& corpus, std::stop_token stop)
{
    std::vector<Tally> tallies(corpus.size());
    forEachInParallel(corpus.size(), [&](std::size_t index) {
        tallies[index].add(suggest(model, corpus[index].piece, {}, {}, stop), corpus[index].fingering);
    });
    return Tally::share(tallies);
}

double shareInconsistent(const Corpus& corpus)
{
    std::vector<Tally> tallies;
    tallies.reserve(corpus.size());
    for (const auto& [piece, fingering] : corpus)
        tallies.push_back(tallyInconsistencies(piece.notes, fingering));
    return Tally::share(tallies);
}

Accuracy measureAccuracy(const Model& model, const Corpus& corpus, std::stop_token stop)
{
    constexpr std::size_t bins = 10;
    std::vector<Tally> free(corpus.size());
    std::vector<Tally> pinned(corpus.size());
    std::vector<Tally> corrected(corpus.size());
    std::vector<Tally> inconsistent(corpus.size());
    std::vector<std::array<double, bins>> surplus(corpus.size());
    std::vector<std::size_t> faults(corpus.size());
    forEachInParallel(corpus.size(), [&](std::size_t index) {
        const auto& [piece, marks] = corpus[index];
        const Suggester suggester(model, piece.notes, {}, stop);
        const Fingering estimate = suggester.complete({}, stop);
        const Fingering pins = everySecondMark(marks);
        free[index].add(estimate, marks);
        corrected[index] = tallyCorrections(model, corpus[index], stop);
        inconsistent[index] = tallyInconsistencies(piece.notes, estimate);
        pinned[index].add(suggester.complete(pins, stop), marks, pins);
        for (const Finding& finding : checkPlayability(piece.notes, estimate))
            faults[index] += finding.fault <= Fault::BusyFinger ? 1 : 0;

        const auto probabilities = suggester.probabilities({}, stop);
        for (std::size_t note = 0; note < marks.size(); ++note) {
            if (!marks[note])
                continue;
            const double stated = probabilities[note][indexOf(estimate[note].finger())];
            surplus[index][std::min(static_cast<std::size_t>(stated * bins), bins - 1)] +=
                stated - (estimate[note].strikesLike(marks[note]) ? 1 : 0);
        }
    });

    Accuracy accuracy{.matched = Tally::share(free),
                      .matchedWithPins = Tally::share(pinned),
                      .faults = std::reduce(faults.begin(), faults.end()),
                      .corrected = Tally::share(corrected),
                      .inconsistent = Tally::share(inconsistent)};
    for (const FingeredPiece& music : corpus)
        accuracy.marks += countMarked(music.fingering);
    for (std::size_t bin = 0; bin < bins && accuracy.marks > 0; ++bin) {
        double sum = 0;
        for (const auto& ofPiece : surplus)
            sum += ofPiece[bin];
        accuracy.calibrationError += std::abs(sum) / static_cast<double>(accuracy.marks);
    }
    return accuracy;
}

double fitTemperature(const Estimator& model, const Corpus& corpus, std::stop_token stop)
{
    std::vector<std::unique_ptr<Decoder>> decoders(2 * corpus.size());
    const auto loss = [&](double temperature) {
        std::vector<double> losses(decoders.size());
        forEachInParallel(decoders.size(), [&](std::size_t index) {
            const auto& [piece, fingering] = corpus[index / 2];
            const Hand hand = bothHands[index % 2];
            const Fingering marks = gather(fingering, indicesOf(piece.notes, hand));
            if (countMarked(marks) == 0)
                return;
            if (!decoders[index])
                decoders[index] = model.prepare(handPart(piece.notes, hand), stop);
            const auto probabilities = marginals(*decoders[index]->trellis({}), marks.size(), temperature, stop);
            for (std::size_t note = 0; note < marks.size(); ++note)
                for (const Finger finger : allFingers)
                    if (marks[note])
                        losses[index] += std::pow(
                            probabilities[note][indexOf(finger)] - (finger == marks[note].finger() ? 1 : 0), 2);
        });
        return std::accumulate(losses.begin(), losses.end(), 0.0);
    };

    // The loss has one minimum, so each round can halve the stride, in octaves, around the best so far.
    double best = 4;
    double least = loss(best);
    for (const double stride : {2.0, 1.0, 0.5, 0.25, 0.125, 0.0625}) {
        for (const double candidate : {best / std::exp2(stride), best * std::exp2(stride)}) {
            if (const double value = loss(candidate); value < least) {
                least = value;
                best = candidate;
                break;
            }
        }
    }
    return std::round(best * 100) / 100;
}

} // namespace pollex
