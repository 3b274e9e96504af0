#include "core/training/corpus.h"

#include "core/models/suggester.h"
#include "core/support/errors.h"
#include "core/support/parallel.h"
#include "core/support/random.h"

#include <algorithm>
#include <map>
#include <set>

namespace pollex {

void requireMarks(const Corpus& corpus)
{
    if (std::ranges::all_of(corpus, [](const FingeredPiece& music) { return countMarked(music.fingering) == 0; }))
        throw Error("no note of these pieces has a finger");
}

CorpusSplit splitCorpus(const Corpus& corpus, double share, std::uint64_t seed)
{
    // A sum, since fingerings of one piece may list the notes of a chord in different orders.
    const auto identify = [](const FingeredPiece& music) {
        std::uint64_t sum = 0;
        for (const Note& note : music.piece.notes)
            sum += mix(0, static_cast<std::uint64_t>(note.key()));
        return sum;
    };
    const std::size_t runLength = std::max<std::size_t>(corpus.size() / 40, 1);
    std::map<std::uint64_t, std::uint64_t> runOfWork;
    std::set<std::uint64_t> runs;
    for (const FingeredPiece& music : corpus) {
        const auto run = runOfWork.emplace(identify(music), mix(seed, runOfWork.size() / runLength)).first->second;
        if (countMarked(music.fingering) > 0)
            runs.insert(run);
    }
    if (runs.size() < 2)
        return {corpus, {}};

    const auto count = std::clamp<std::ptrdiff_t>(std::lround(share * double(runs.size())), 1L, std::ssize(runs) - 1);
    const std::uint64_t firstKept = *std::next(runs.begin(), count);
    CorpusSplit split;
    for (const FingeredPiece& music : corpus)
        (runOfWork[identify(music)] < firstKept ? split.setAside : split.kept).push_back(music);
    return split;
}

Corpus completeNearMarks(Corpus corpus, const Model& model, std::stop_token stop)
{
    constexpr std::size_t distance = 3;
    forEachInParallel(corpus.size(), [&](std::size_t index) {
        auto& [piece, fingering] = corpus[index];
        const Fingering marks = fingering;
        const Fingering complete = suggest(model, piece, marks, {}, stop);
        for (const Hand hand : bothHands) {
            const std::vector<std::size_t> notes = indicesOf(piece.notes, hand);
            for (std::size_t n = 0; n < notes.size(); ++n)
                if (marks[notes[n]])
                    for (std::size_t near = n - std::min(n, distance); near <= n + distance && near < notes.size();
                         ++near)
                        fingering[notes[near]] = complete[notes[near]];
        }
    });
    return corpus;
}

} // namespace pollex
