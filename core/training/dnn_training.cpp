#include "core/training/dnn_training.h"

#include "core/support/parallel.h"
#include "core/training/descent.h"

#include <numeric>

namespace pollex {
namespace {

std::vector<float> trainHand(const WindowNetwork& network, const Corpus& corpus, Hand hand, int epochs, Random random,
                             const Progress& progress)
{
    constexpr std::size_t shardSize = 32;
    std::vector<WindowNetwork::Window> windows;
    std::vector<Finger> fingers;
    for (const auto& [piece, fingering] : corpus) {
        const std::vector<std::size_t> indices = indicesOf(piece.notes, hand);
        const auto all = WindowNetwork::windowsOf(gather(piece.notes, indices));
        for (std::size_t n = 0; n < indices.size(); ++n) {
            if (fingering[indices[n]]) {
                windows.push_back(all[n]);
                fingers.push_back(fingering[indices[n]].finger());
            }
        }
    }

    Descent descent(network.initialWeights(random), 0.05);
    std::vector<std::size_t> order(windows.size());
    std::iota(order.begin(), order.end(), 0);
    for (int epoch = 0; epoch < epochs; ++epoch) {
        random.shuffle(order);
        for (std::size_t first = 0; first < order.size(); first += Descent::shards * shardSize) {
            const double done = (epoch + double(first) / double(order.size())) / epochs;
            progress.reach(done);
            descent.step(scheduledRate(0.005, done), [&](std::size_t shard, std::span<float> gradient) {
                const std::size_t start = std::min(first + shard * shardSize, order.size());
                const auto batch = std::span(order).subspan(start, std::min(shardSize, order.size() - start));
                if (!batch.empty())
                    network.addGradient(descent.weights(), gather(windows, batch), gather(fingers, batch), gradient);
            });
        }
    }
    return descent.averaged();
}

} // namespace

Model trainDnn(WindowNetwork::Kind kind, const Corpus& corpus, int epochs, std::uint64_t seed, const Progress& progress)
{
    PerHand<std::vector<float>> weights;
    forEachInParallel(bothHands.size(), [&](std::size_t index) {
        // The right hand has most marks, and reports for both.
        weights[bothHands[index]] =
            trainHand(WindowNetwork(kind), corpus, bothHands[index], epochs > 0 ? epochs : 12, Random(mix(seed, index)),
                      index == 0 ? progress : Progress{progress.stop});
    });
    return std::make_shared<Dnn>(kind, std::move(weights));
}

} // namespace pollex
