#pragma once

#include <benchmark/benchmark.h>

#include <filesystem>
#include <functional>
#include <string>

namespace pollex::test {

/// Registers a benchmark whose `measure` returns the seconds of one round. `goal` is printed beside the result.
void addBenchmark(const std::string& name, const std::string& goal, int rounds,
                  const std::function<double(benchmark::State&)>& measure);

/// A PIG file of the long piece, written when it is first asked for.
[[nodiscard]] std::filesystem::path longPieceFile(std::size_t notes);

[[nodiscard]] double percentile(std::vector<double> values, double share);

class Window;

/// The median time from a key to the painted suggestions. `onPaint` connects its argument to the view's signal.
double pinToPaint(benchmark::State& state, Window& window,
                  const std::function<void(const std::function<void()>&)>& onPaint);

void addProcessBenchmarks();
void addWindowBenchmarks();
void addLiveBenchmarks();
void addScoreBenchmarks();
void addProofBenchmarks();
void addRhythmBenchmarks();

} // namespace pollex::test
