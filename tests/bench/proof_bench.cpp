#include "tests/bench/bench.h"

#include "core/formats/formats.h"
#include "core/support/parallel.h"
#include "tests/support/data.h"
#include "tests/support/window.h"
#include "ui/document/opening.h"
#include "ui/score/engraver.h"
#include "ui/score/engraving_plan.h"
#include "ui/score/proof/proofreader.h"

#include <QElapsedTimer>

#include <iostream>
#include <mutex>

namespace pollex::test {
namespace {

/// Where there is a choice of parts, the first.
Score opened(const std::filesystem::path& file)
{
    try {
        return loadScore(file);
    } catch (const NoPianoError&) {
        return loadScore(file, {{0}});
    }
}

/// Prints the warning of each score that has one. A range is the second quarter of the bars.
double proofreadAll(benchmark::State& state, const char* folder, bool asRange)
{
    std::vector<std::filesystem::path> files = dataFiles(folder);
    std::erase_if(files, [](const std::filesystem::path& file) { return !file.extension().string().ends_with("l"); });
    std::mutex mutex;
    QElapsedTimer timer;
    timer.start();
    forEachInParallel(files.size(), [&](std::size_t place) {
        QString warning;
        try {
            const Score score = opened(files[place]);
            const std::vector<Bar>& bars = score.piece.bars;
            const TimeSpan range{bars[bars.size() / 4].start, bars[bars.size() / 2].start + 0.01};
            warning = describe(faultsOf(systemsOf(score, {.range = asRange ? std::optional(range) : std::nullopt})));
        } catch (const Error& error) {
            warning = error.what();
        }
        const std::scoped_lock lock(mutex);
        ++state.counters[warning.isEmpty() ? "clean" : "warned"];
        if (!warning.isEmpty())
            std::cout << files[place].filename().string() << ": " << warning.toStdString() << '\n';
    });
    return double(timer.elapsed()) / 1000;
}

double proofreadingAlone(benchmark::State& state)
{
    const EngravingPlan plan(openPiece(dataPath("musicxml-piano/chopin-op10-4-musescore4.musicxml")), {});
    QElapsedTimer timer;
    timer.start();
    Engraver engraver;
    engraver.load(plan.document(plan.bars()), plan.engraverOptions());
    std::vector<DrawnSystem> systems;
    while (auto page = engraver.nextPage())
        std::ranges::move(readPage(std::move(*page), plan.notes()), std::back_inserter(systems));
    state.counters["layout_ms"] += double(timer.restart()) / double(state.max_iterations);

    const std::vector<proof::WrittenBar> music = proof::readWrittenMusic(plan.source());
    proof::Proofreader proofreader(music, plan.bars(), [](HeadId) { return false; });
    for (const DrawnSystem& system : systems)
        state.counters["faults"] += double(proofreader.check(system.signs).size());
    return double(timer.nsecsElapsed()) / 1e9;
}

} // namespace

void addProofBenchmarks()
{
    addBenchmark("proof/time", "goal: a tenth of the layout", 3, proofreadingAlone);
    for (const char* folder : {"musicxml-piano", "playing", "musicxml-wild", "musicxml-suite"})
        for (const bool asRange : {false, true})
            addBenchmark(std::string(asRange ? "proof/range/" : "proof/whole/") + folder, "goal: 99% clean", 1,
                         [=](benchmark::State& state) { return proofreadAll(state, folder, asRange); });
}

} // namespace pollex::test
