#include "core/training/awkwardness.h"

#include "core/models/suggester.h"
#include "core/support/parallel.h"

namespace pollex {

AwkwardnessCounts countAwkwardness(const Corpus& corpus)
{
    AwkwardnessCounts counts;
    for (const auto& [piece, fingering] : corpus) {
        counts.notes += piece.notes.size();
        for (std::size_t kind = 0; kind < counts.kinds.size(); ++kind) {
            const AwkwardPlaces found = findAwkwardPlaces(static_cast<Awkwardness>(kind), piece.notes, fingering);
            counts.kinds[kind].places += found.notes.size();
            counts.kinds[kind].chances += found.chances;
        }
    }
    return counts;
}

Corpus withEstimates(Corpus corpus, const Model& model, HandSize size)
{
    forEachInParallel(corpus.size(), [&](std::size_t index) {
        corpus[index].fingering = suggest(model, corpus[index].piece, {}, size);
    });
    return corpus;
}

} // namespace pollex
