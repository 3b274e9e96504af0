#include "core/formats/formats.h"
#include "core/support/files.h"
#include "tests/bench/bench.h"
#include "tests/support/data.h"
#include "tests/support/sandbox.h"

#include <QApplication>

#include <iostream>

namespace pollex::test {

void addBenchmark(const std::string& name, const std::string& goal, int rounds,
                  const std::function<double(benchmark::State&)>& measure)
{
    benchmark::RegisterBenchmark(name.c_str(),
                                 [=](benchmark::State& state) {
                                     state.SetLabel(goal);
                                     while (state.KeepRunning())
                                         state.SetIterationTime(measure(state));
                                 })
        ->UseManualTime()
        ->Iterations(rounds)
        ->Unit(benchmark::kMillisecond);
}

std::filesystem::path longPieceFile(std::size_t notes)
{
    static const TemporaryFolder folder;
    std::filesystem::path file = folder.path() / (std::to_string(notes) + ".txt");
    if (!std::filesystem::exists(file))
        saveScore(file, longPiece(notes));
    return file;
}

double percentile(std::vector<double> values, double share)
{
    std::ranges::sort(values);
    return values.at(static_cast<std::size_t>(share * double(values.size() - 1)));
}

} // namespace pollex::test

int main(int argc, char** argv)
{
    using namespace pollex::test;
    if (!std::filesystem::exists(dataPath("paper"))) {
        std::cerr << "The benchmarks need the paper's pieces in " << dataPath("paper") << "; see POLLEX_DATA.\n";
        return 1;
    }
    const Sandbox sandbox;
    const QApplication application(argc, argv);
    benchmark::Initialize(&argc, argv);
    addProcessBenchmarks();
    addWindowBenchmarks();
    addLiveBenchmarks();
    addScoreBenchmarks();
    addProofBenchmarks();
    addRhythmBenchmarks();
    benchmark::RunSpecifiedBenchmarks();
}
