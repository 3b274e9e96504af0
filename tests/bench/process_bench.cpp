#include "tests/bench/bench.h"
#include "tests/support/data.h"
#include "tests/support/pieces.h"
#include "tests/support/sandbox.h"
#include "tests/support/textbook.h"
#include "ui/midi/message_queue.h"

#include <fmt/core.h>

namespace pollex::test {
namespace {

/// GNU time reports the peak memory; the kernel's figure for a child of this program would include this program's own.
double estimate(benchmark::State& state, const std::string& model, std::size_t notes,
                const QString& program = programPath("pollex-cli"))
{
    const QString input = longPieceFile(notes).c_str();
    QProcess process;
    process.setStandardOutputFile(input + ".out");
    const double start = midiClock();
    process.start("time", {"-f", "%M", program, "estimate", input, "--model", model.c_str()});
    if (!process.waitForFinished(-1) || process.exitCode() != 0)
        state.SkipWithError("pollex-cli failed");
    const double seconds = midiClock() - start;
    state.counters["MiB"] = process.readAllStandardError().trimmed().toDouble() / 1024;
    QFile::remove(input + ".out");
    return seconds;
}

/// In turns with an earlier release's program, so that both meet the same load.
double besideRelease(benchmark::State& state, const QString& released)
{
    state.counters["released_ms"] += 1000 * estimate(state, "crf", 100'000, released) / double(state.max_iterations);
    return estimate(state, "crf", 100'000);
}

/// The floor: another process that only copies the file.
double copyFile(benchmark::State& /*state*/)
{
    const QString input = longPieceFile(100'000).c_str();
    QProcess process;
    process.setStandardOutputFile(input + ".out");
    const double start = midiClock();
    process.start("time", {"-f", "%M", "cat", input});
    process.waitForFinished(-1);
    const double seconds = midiClock() - start;
    QFile::remove(input + ".out");
    return seconds;
}

double textbook(const std::string& name)
{
    const Score score = longPiece(100'000);
    const auto* noteHmm = dynamic_cast<const NoteHmm*>(model(name).get());
    const double start = midiClock();
    for (const Hand hand : bothHands) {
        const std::vector<Note> notes = handPart(score.piece.notes, hand).notes;
        benchmark::DoNotOptimize(
            noteHmm != nullptr ? textbookViterbi(noteHmm->parameters(), notes)
                               : textbookViterbi(dynamic_cast<const ChordHmm&>(*model(name)).parameters(), notes));
    }
    return midiClock() - start;
}

} // namespace

void addProcessBenchmarks()
{
    addBenchmark("estimate/copy/100000", "the floor", 10, copyFile);
    if (const QString released = qEnvironmentVariable("POLLEX_RELEASED_CLI"); !released.isEmpty())
        addBenchmark("estimate/crf/beside-release", "goal: 4/5 of 0.2's", 20,
                     [=](benchmark::State& state) { return besideRelease(state, released); });
    for (const auto& [name, goal] : {std::pair<std::string, std::string>("hmm1", "35 ms, 23 MiB"),
                                     {"hmm2", "46 ms, 31 MiB"},
                                     {"hmm3", "100 ms, 73 MiB"},
                                     {"chord", "190 ms"},
                                     {"crf", "500 ms"}}) {
        const auto running = [name = name](std::size_t notes) {
            return [=](benchmark::State& state) { return estimate(state, name, notes); };
        };
        addBenchmark(fmt::format("estimate/{}/100000", name), "goal: " + goal, 10, running(100'000));
        addBenchmark(fmt::format("estimate/{}/1000000", name), "goal: 12 times the above", 3, running(1'000'000));
        if (name != "crf")
            addBenchmark(fmt::format("textbook/{}/100000", name), "baseline, decoding alone", 1,
                         [name = name](benchmark::State&) { return textbook(name); });
    }
}

} // namespace pollex::test
