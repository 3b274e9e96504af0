#include "core/training/hands_training.h"

#include "core/hands/hand_features.h"
#include "core/support/parallel.h"
#include "core/training/descent.h"
#include "core/training/variation.h"

#include <cmath>
#include <numeric>

namespace pollex {
namespace {

constexpr std::size_t windowNotes = 128;

/// A stretch of a piece as it might also have been: transposed, at another tempo, typeset, or with one hand resting.
std::vector<Note> variedWindow(std::span<const Note> source, Random& random)
{
    std::vector<Note> notes(source.begin(), source.end());
    const double tempo = random.logUniform(0.65, 1.5);
    const double length = random.logUniform(0.8, 1.25);
    const int shift = random.between(-5, 5);
    const bool mirrored = random.chance(0.15);
    for (Note& note : notes) {
        note.offset = tempo * (note.onset + length * note.duration());
        note.onset *= tempo;
        note.pitch = Pitch::fromKey(std::clamp((mirrored ? 126 - note.key() : note.key()) + shift, 0, 127));
        note.hand = mirrored ? opposite(note.hand) : note.hand;
    }
    if (random.chance(0.06))
        std::erase_if(notes, [resting = bothHands[random.below(2)]](const Note& note) { return note.hand == resting; });
    return random.chance(0.4) ? typeset(notes, random.chance(0.6)) : notes;
}

void addGradient(const Encoder& encoder, std::span<const float> weights, std::span<const float> transposed,
                 std::span<const Note> source, Random& random, Encoder::Trace& trace, std::span<float> gradient)
{
    const std::vector<Note> notes = variedWindow(source, random);
    std::vector<std::optional<Hand>> known(notes.size());
    const double told = random.chance(0.15) ? random.uniform(0, 0.3) : 0;
    for (std::size_t n = 0; n < notes.size(); ++n)
        if (random.chance(told))
            known[n] = notes[n].hand;

    const HandFeatures features(notes, known, encoder.causal);
    encoder.forward(weights, features.describe({0, notes.size()}), trace, {0.15, 0.1, &random});
    std::vector<float> byOutput(trace.output.size());
    for (std::size_t row = 0; row < notes.size(); ++row) {
        const float left = 1 / (1 + std::exp(-trace.output[row * encoder.outputs]));
        byOutput[row * encoder.outputs] = left - (notes[features.noteOf(row)].hand == Hand::Left ? 1.0F : 0.0F);
    }
    if (!notes.empty())
        encoder.backward(transposed, trace, byOutput, gradient);
}

HandSeparator::Network trainNetwork(const Corpus& corpus, bool streaming, int epochs, std::uint64_t seed,
                                    const Progress& progress)
{
    constexpr std::size_t batchSize = 12;
    const Encoder encoder{HandFeatures::count(streaming), 64, HandSeparator::outputs, {1, 2, 4, 8, 1}, streaming};
    Random random(seed);
    Descent descent(encoder.initialWeights(random), 0.15);
    std::array<Encoder::Trace, Descent::shards> traces;
    for (int epoch = 0; epoch < epochs; ++epoch) {
        std::vector<std::span<const Note>> windows;
        for (const FingeredPiece& music : corpus) {
            std::span<const Note> rest = music.piece.notes;
            for (std::size_t size = 1 + random.below(windowNotes); !rest.empty(); size = windowNotes) {
                windows.push_back(rest.first(std::min(size, rest.size())));
                rest = rest.subspan(windows.back().size());
            }
        }
        random.shuffle(windows);
        for (std::size_t first = 0; first < windows.size(); first += batchSize) {
            const double done = (epoch + double(first) / double(windows.size())) / epochs;
            progress.reach(done);
            const std::vector<float> transposed = encoder.transposed(descent.weights());
            const std::uint64_t batchSeed = random.bits();
            descent.step(scheduledRate(0.003, done), [&](std::size_t shard, std::span<float> gradient) {
                Random own(mix(batchSeed, shard));
                for (std::size_t n = first + shard; n < std::min(first + batchSize, windows.size());
                     n += Descent::shards)
                    addGradient(encoder, descent.weights(), transposed, windows[n], own, traces[shard], gradient);
            });
        }
    }
    return {encoder, descent.averaged()};
}

} // namespace

HandSeparator trainHands(const Corpus& corpus, int epochs, std::uint64_t seed, const Progress& progress)
{
    epochs = epochs > 0 ? epochs : 40;
    HandSeparator::Network whole = trainNetwork(corpus, false, epochs, seed, progress.part(0, 0.55));
    return {std::move(whole), trainNetwork(corpus, true, epochs, seed, progress.part(0.55, 1))};
}

double handAccuracy(const HandSeparator& separator, const Corpus& corpus, HandSeparator::Form form, bool onGrid)
{
    std::vector<double> hits(corpus.size());
    std::vector<double> tries(corpus.size());
    forEachInParallel(corpus.size(), [&](std::size_t index) {
        const std::vector<Note> truth = onGrid ? typeset(corpus[index].piece.notes, true) : corpus[index].piece.notes;
        std::vector<Note> notes = truth;
        for (Note& note : notes)
            note.handFixed = false;
        separator.separate(notes, {}, form);
        for (std::size_t n = 0; n < notes.size(); ++n)
            hits[index] += notes[n].hand == truth[n].hand ? 1 : 0;
        tries[index] = static_cast<double>(notes.size());
    });
    return std::reduce(hits.begin(), hits.end()) / std::max(1.0, std::reduce(tries.begin(), tries.end()));
}

} // namespace pollex
