#include "core/formats/formats.h"
#include "core/formats/musescore.h"
#include "core/support/files.h"
#include "tests/bench/bench.h"
#include "tests/support/data.h"
#include "tests/support/steady_pupil.h"

#include <QElapsedTimer>
#include <QProcess>
#include <QTemporaryDir>

#include <algorithm>
#include <map>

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

double writeConcerts(benchmark::State& state)
{
    QElapsedTimer timer;
    timer.start();
    const std::vector<BarLineMarks> marks = markConcerts();
    state.counters["scores"] = double(marks.size());
    double least = 1;
    for (const BarLineMarks& mark : marks) {
        state.counters["bars_F1"] += 100 * mark.f1() / double(marks.size());
        least = std::min(least, mark.inAnyLength());
    }
    state.counters["least_in_any_length"] = 100 * least;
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
