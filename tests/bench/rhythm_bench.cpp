#include "core/formats/formats.h"
#include "core/formats/musescore.h"
#include "core/support/files.h"
#include "tests/bench/bench.h"
#include "tests/support/data.h"
#include "tests/support/steady_pupil.h"

#include <QElapsedTimer>
#include <QProcess>
#include <QTemporaryDir>

#include <map>
#include <sstream>
#include <utility>

namespace pollex::test {
namespace {

Piece writtenByMuseScore(const std::string& midi)
{
    const QTemporaryDir folder;
    writeFileAtomically(folder.filePath("in.mid").toStdString(), midi);
    QProcess process;
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.insert("QT_QPA_PLATFORM", "offscreen");
    process.setProcessEnvironment(environment);
    process.start(findMuseScore().value().c_str(), {folder.filePath("in.mid"), "-o", folder.filePath("out.musicxml")});
    process.waitForFinished(-1);
    return loadScore(folder.filePath("out.musicxml").toStdString()).piece;
}

using Writer = Piece (*)(const std::string&);

double writePupils(benchmark::State& state, Writer write)
{
    const std::vector<PupilPiece> pieces = pupilPieces();
    QElapsedTimer timer;
    timer.start();
    for (const PupilPiece& piece : pieces) {
        const auto [steps, bars] = markWriting(piece.played, write(recordedMidi(piece.played)));
        state.counters["steps"] += 100 * steps / double(pieces.size());
        state.counters["bars_F1"] += 100 * bars / double(pieces.size());
    }
    state.counters["pieces"] = double(pieces.size());
    return double(timer.elapsed()) / 1000;
}

/// From the bytes of a MIDI file to a score that is read again.
double writeLong(benchmark::State& state, Writer write, std::size_t notes)
{
    Piece piece = loadScore(dataPath("playing/haydn-keyboard-sonatas-32-1.mxl")).piece;
    const std::vector<Note> once = piece.notes;
    for (const double length = piece.bars.back().start; piece.notes.size() < notes;) {
        const std::size_t round = piece.notes.size() / once.size();
        for (Note note : once) {
            note.onset += length * double(round);
            note.offset += length * double(round);
            piece.notes.push_back(note);
        }
    }
    piece.notes.resize(notes);
    Random random(1);
    const std::string midi = recordedMidi(playSteadily(piece, 70, 0.02, random));
    QElapsedTimer timer;
    timer.start();
    state.counters["bars"] = double(write(midi).bars.size());
    return double(timer.elapsed()) / 1000;
}

/// The times at which the performance enters a bar, by its alignment with the score.
std::vector<double> downbeatsOf(const std::filesystem::path& alignment)
{
    std::istringstream rows(readFile(alignment));
    rows.ignore(100, '\n');
    std::vector<double> times;
    int before = 0;
    double onset = 0;
    for (int key = 0, bar = 0; rows >> onset >> key >> bar;)
        if (bar != 0 && bar != before && bar != before - 1 && std::exchange(before, bar) != 0)
            times.push_back(onset);
    return times;
}

double writeConcerts(benchmark::State& state)
{
    constexpr double near = 0.08;
    QElapsedTimer timer;
    timer.start();
    double sum = 0;
    for (std::filesystem::path file : dataFiles("playing")) {
        if (file.extension() != ".mid")
            continue;
        const Piece piece = loadScore(file).piece;
        ++state.counters[piece.bars.empty() ? "rolls" : "scores"].value;
        std::vector<double> found;
        for (std::size_t before = 0; const Note& note : piece.bars.empty() ? std::span<const Note>() : piece.notes)
            if (const std::size_t bar = barAt(piece.bars, note.beat()); bar > before) {
                found.push_back(note.onset);
                before = bar;
            }
        const std::vector<double> truth = downbeatsOf(file.replace_extension(".tsv"));
        const auto right = std::ranges::count_if(found, [&](double time) {
            return std::ranges::any_of(truth, [&](double other) { return std::abs(other - time) < near; });
        });
        sum += 200 * double(right) / double(found.size() + truth.size());
    }
    state.counters["bars_F1"] = sum / state.counters["scores"];
    return double(timer.elapsed()) / 1000;
}

} // namespace

void addRhythmBenchmarks()
{
    std::map<std::string, Writer> writers{{"pollex", writtenByPollex}};
    if (findMuseScore())
        writers["musescore"] = writtenByMuseScore;
    for (const auto& [name, write] : writers) {
        addBenchmark("rhythm/pupils/" + name, "goal: 97% and 80", 1,
                     [write = write](benchmark::State& state) { return writePupils(state, write); });
        addBenchmark("rhythm/10000/" + name, "goal: 1 s", 1,
                     [write = write](benchmark::State& state) { return writeLong(state, write, 10'000); });
    }
    addBenchmark("rhythm/100000/pollex", "goal: ten times that", 1,
                 [](benchmark::State& state) { return writeLong(state, writtenByPollex, 100'000); });
    addBenchmark("rhythm/concerts", "of those that get a score", 1, writeConcerts);
}

} // namespace pollex::test
