#include "core/training/digit_training.h"

#include "core/teaching/pupil.h"
#include "core/training/descent.h"
#include "core/training/drills.h"

#include <cmath>

namespace pollex {
namespace {

bool isMarkedBetween(const FingeredPiece& music, double least, double most)
{
    const double share = double(countMarked(music.fingering)) / double(music.fingering.size());
    return share >= least && share <= most;
}

/// One hand of an edition.
struct MarkedHand {
    DigitFeatures features;
    std::vector<bool> printed; ///< By stroke.
};

void addMarkedHands(std::span<const Note> notes, const Fingering& fingering, const Fingering& marks,
                    std::vector<MarkedHand>& hands)
{
    for (const Hand side : bothHands) {
        auto& [features, printed] = hands.emplace_back(MarkedHand{{notes, fingering, side}, {}});
        for (std::size_t stroke = 0; stroke < features.hand().size(); ++stroke)
            printed.push_back(countMarked(gather(marks, features.hand().notesOf(stroke))) > 0);
    }
}

using Passage = std::pair<const MarkedHand*, IndexRange>;

std::vector<Passage> cutPassages(std::span<const MarkedHand> hands, Random& random)
{
    constexpr std::size_t length = 96;
    std::vector<Passage> passages;
    for (const MarkedHand& hand : hands)
        for (IndexRange range{0, 1 + random.below(length)}; range.first < hand.printed.size();
             range = {range.last, range.last + length})
            passages.emplace_back(&hand, IndexRange{range.first, std::min(range.last, hand.printed.size())});
    random.shuffle(passages);
    return passages;
}

void learnDigits(const Encoder& encoder, Descent& descent, std::span<const Passage> batch, double rate,
                 std::uint64_t seed)
{
    const std::vector<float> transposed = encoder.transposed(descent.weights());
    descent.step(rate, [&](std::size_t shard, std::span<float> gradient) {
        Random random(mix(seed, shard));
        Encoder::Trace trace;
        for (std::size_t place = shard; place < batch.size(); place += Descent::shards) {
            const auto& [hand, range] = batch[place];
            encoder.forward(descent.weights(), hand->features.describe(range), trace, {0.3, 0.1, &random});
            std::vector<float> byOutput(trace.output.size());
            for (std::size_t row = 0; row < range.size(); ++row)
                byOutput[row * encoder.outputs] = 1 / (1 + std::exp(-trace.output[row * encoder.outputs])) -
                                                  (hand->printed[range.first + row] ? 1.0F : 0.0F);
            encoder.backward(transposed, trace, byOutput, gradient);
        }
    });
}

} // namespace

DigitChooser trainDigitChooser(const Corpus& corpus, const Model& model, int epochs, std::uint64_t seed,
                               const Progress& progress)
{
    constexpr std::size_t batchSize = 16;

    epochs = epochs > 0 ? epochs : 16;
    Random random(seed);
    std::vector<MarkedHand> hands;
    for (const FingeredPiece& music : corpus)
        if (isMarkedBetween(music, 0.08, 0.6))
            addMarkedHands(music.piece.notes, suggest(model, music.piece, {}, {}, progress.stop), music.fingering,
                           hands);
    if (hands.empty())
        throw Error("none of these pieces has a finger on between 8% and 60% of its notes");
    // Editions have few plain scales, on which the books mark nothing but the start and the crossings.
    for (const auto& [piece, fingering] : randomDrills(hands.size() / 2, random))
        addMarkedHands(piece.notes, fingering, landmarksOf(piece.notes, fingering), hands);

    const Encoder encoder{DigitFeatures::count(), 32, DigitChooser::outputs, {1, 2, 4}};
    Descent descent(encoder.initialWeights(random), 0.4);
    for (int epoch = 0; epoch < epochs; ++epoch) {
        const std::vector<Passage> passages = cutPassages(hands, random);
        for (std::size_t first = 0; first < passages.size(); first += batchSize) {
            const double done = (epoch + double(first) / double(passages.size())) / epochs;
            progress.reach(done);
            learnDigits(encoder, descent,
                        std::span(passages).subspan(first, std::min(batchSize, passages.size() - first)),
                        scheduledRate(0.003, done), random.bits());
        }
    }
    return {encoder, descent.averaged()};
}

DigitAccuracy measureDigits(const Model& model, const Corpus& corpus, Density density)
{
    struct Counts {
        double notes = 0;
        double marked = 0;
        double printed = 0;
        double both = 0;
        double restored = 0;
        double misread = 0;
        double helped = 0;
    };
    Counts all;
    for (const FingeredPiece& music : corpus) {
        if (!isMarkedBetween(music, 0.1, 0.5))
            continue;
        const Suggester suggester(model, music.piece.notes);
        const Fingering estimate = suggester.complete({});
        const Fingering printed = essentialFingers(suggester, music.piece.notes, estimate, density);
        const Fingering again = suggester.complete(printed);
        const std::vector<bool> misread = findMisreadings(music.piece.notes, estimate, Pupil::Beginner);
        for (std::size_t note = 0; note < estimate.size(); ++note) {
            all.misread += misread[note] ? 1 : 0;
            all.helped += misread[note] && printed[note] ? 1 : 0;
            ++all.notes;
            all.marked += music.fingering[note] ? 1 : 0;
            all.printed += printed[note] ? 1 : 0;
            all.both += printed[note] && music.fingering[note] ? 1 : 0;
            all.restored += !printed[note] && again[note] == estimate[note] ? 1 : 0;
        }
    }
    if (all.notes == 0)
        throw Error("none of these pieces has a finger on between a tenth and a half of its notes");
    return {all.printed / all.notes, 2 * all.both / (all.printed + all.marked),
            all.restored / std::max(all.notes - all.printed, 1.0), all.helped / all.misread,
            (all.printed - all.helped) / std::max(all.notes - all.misread, 1.0)};
}

} // namespace pollex
