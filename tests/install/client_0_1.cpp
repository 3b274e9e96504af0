// A program written against Pollex 0.1. It is never changed: it must build against every later library, and pass.
#include <core/analysis/agreement.h>
#include <core/analysis/difficulty.h>
#include <core/analysis/match_rates.h>
#include <core/analysis/playability.h>
#include <core/analysis/repeats.h>
#include <core/analysis/statistics.h>
#include <core/datasets.h>
#include <core/formats/files.h>
#include <core/formats/formats.h>
#include <core/formats/limits.h>
#include <core/formats/midi/events.h>
#include <core/formats/midi/midi.h>
#include <core/formats/midi/streams.h>
#include <core/formats/midi/take.h>
#include <core/formats/musescore.h>
#include <core/formats/musicxml/marks.h>
#include <core/formats/musicxml/musicxml.h>
#include <core/formats/musicxml/notation.h>
#include <core/formats/musicxml/parts.h>
#include <core/formats/musicxml/plain_score.h>
#include <core/formats/musicxml/quantising.h>
#include <core/formats/musicxml/reading.h>
#include <core/formats/musicxml/splicing.h>
#include <core/formats/musicxml/xml_file.h>
#include <core/formats/pig.h>
#include <core/formats/pig_row.h>
#include <core/formats/process.h>
#include <core/formats/project.h>
#include <core/formats/score.h>
#include <core/formats/table_row.h>
#include <core/formats/text.h>
#include <core/formats/tracks.h>
#include <core/formats/zip.h>
#include <core/hands/hand_features.h>
#include <core/hands/hand_separator.h>
#include <core/library.h>
#include <core/live_fingering.h>
#include <core/models/alternatives.h>
#include <core/models/crf/chain.h>
#include <core/models/crf/crf.h>
#include <core/models/crf/echo.h>
#include <core/models/crf/playable_paths.h>
#include <core/models/crf/potentials.h>
#include <core/models/crf/stroke_features.h>
#include <core/models/dnn.h>
#include <core/models/essentials.h>
#include <core/models/estimator.h>
#include <core/models/excerpt.h>
#include <core/models/hmm/authors_tables.h>
#include <core/models/hmm/chord_hmm.h>
#include <core/models/hmm/chord_paths.h>
#include <core/models/hmm/chord_shapes.h>
#include <core/models/hmm/note_hmm.h>
#include <core/models/hmm/sounding_chords.h>
#include <core/models/hmm/tables.h>
#include <core/models/model_file.h>
#include <core/models/model_list.h>
#include <core/models/network/encoder.h>
#include <core/models/network/features.h>
#include <core/models/network/multiply.h>
#include <core/models/network/window_network.h>
#include <core/models/rules/rule_costs.h>
#include <core/models/rules/rules.h>
#include <core/models/suggester.h>
#include <core/models/trellis.h>
#include <core/music/alignment.h>
#include <core/music/base64.h>
#include <core/music/chords.h>
#include <core/music/errors.h>
#include <core/music/faults.h>
#include <core/music/finger.h>
#include <core/music/follower.h>
#include <core/music/hand_size.h>
#include <core/music/keyboard.h>
#include <core/music/parallel.h>
#include <core/music/piece.h>
#include <core/music/pitch.h>
#include <core/music/progress.h>
#include <core/music/random.h>
#include <core/music/strokes.h>
#include <core/music/tempo_map.h>
#include <core/training/accuracy.h>
#include <core/training/bayesian_search.h>
#include <core/training/corpus.h>
#include <core/training/crf_training.h>
#include <core/training/descent.h>
#include <core/training/dnn_training.h>
#include <core/training/drills.h>
#include <core/training/echo_training.h>
#include <core/training/hands_training.h>
#include <core/training/hmm_training.h>
#include <core/training/study/plot.h>
#include <core/training/study/report.h>
#include <core/training/study/study.h>
#include <core/training/study/tables.h>
#include <core/training/training.h>
#include <core/training/tuning.h>
#include <core/training/variation.h>

#include <nlohmann/json.hpp>

#include <iostream>

using namespace pollex;

namespace {

int failures = 0;

void expect(bool condition, const char* what)
{
    if (!condition) {
        std::cerr << "broken: " << what << '\n';
        ++failures;
    }
}

/// Its aggregates are filled by position, which a field that is added anywhere but at the end would upset.
Score scale()
{
    Score score;
    for (const int key : {60, 62, 64, 65, 67, 69, 71, 72}) {
        const double onset = 0.25 * double(score.piece.notes.size());
        score.piece.notes.push_back({onset, onset + 0.25, Pitch::fromKey(key), Hand::Right, false, 70, 30, 7});
    }
    score.piece = Piece{"Scale", score.piece.notes, {Bar{0, "1", 4, 4}}, {Tempo{0, 120}}, {TimeSpan{0, 1}}};
    score.fingering = Fingering(8);
    return score;
}

std::string labels(const Fingering& fingering)
{
    std::string text;
    for (const Touch& touch : fingering)
        text += touch.label();
    return text;
}

void useMusic()
{
    const Score score = scale();
    const Note& note = score.piece.notes[0];
    expect(note.key() == 60 && note.velocity == 70 && note.releaseVelocity == 30 && note.source == 7, "Note");
    expect(score.piece.end() == 2 && describePlace(score.piece, 1) == "bar 1", "Piece");
    expect(Pitch::parse("Db4")->key() == 61 && Touch::parse("-3_-1")->label() == "3-1", "parsing");
    expect(findChords(score.piece.notes).size() == 8 && Strokes(score.piece.notes, Hand::Right).size() == 8, "chords");
    expect(TempoMap(score.piece.tempi).quarters(1) == 2 && isBlack(61), "TempoMap");
    expect(faultOf(Overlap::Chord, 60, Finger::Index, 64, Finger::Index, HandSize::small()) == Fault::SharedFinger,
           "faultOf");
}

void useHelpers()
{
    const TemporaryFolder folder;
    writeFileAtomically(folder.path() / "a", "text");
    expect(readFile(folder.path() / "a") == "text", "files");
    expect(fromBase64(toBase64("abc")) == "abc" && unzip(addToZip({}, {{"a", "b"}}), "a") == "b", "packing");
    expect(decodeText(encodeText("é", TextForm{Encoding::Utf16Big, true})) == "é" && parseNumber("1,5") == 1.5, "text");
    expect(runProgram(*findProgram("true"), {}, {}, std::chrono::seconds(60), {}), "runProgram");
    std::vector<int> done(4);
    forEachInParallel(done.size(), [&](std::size_t index) { done[index] = 1; });
    expect(done == std::vector{1, 1, 1, 1} && Random(1).below(5) < 5 && limits::notes >= 2'000'000, "helpers");
    try {
        static_cast<void>(loadScore(folder.path() / "missing"));
        expect(false, "Error");
    } catch (const Error& error) {
        expect(std::string(error.what()).find("missing") != std::string::npos, "Error::what");
    }
}

void useFormats()
{
    Score score = scale();
    score.setWorking(suggest(loadModel("crf"), score.piece), {});
    for (std::string (*write)(const Score&) : {writePig, writeMidi, writeMusicXml, writeProject})
        expect(labels(readScore(write(score), ReadOptions{{}, {}}).fingering) == "12312345", "writing and reading");
    expect(readPig(writePig(score)).piece.notes.size() == 8 && MidiFile(writeMidi(score)).type() == 1, "readers");

    const std::string bytes = writePlainScore(score);
    const XmlFile file(bytes);
    const XmlReading reading(file, {});
    expect(findPiano(findParts(file)).size() == 1 && reading.fates.size() == reading.written.size(), "XmlReading");
    Score edited = reading.score;
    edited.source = std::make_shared<SourceDocument>(SourceDocument{bytes, {0}});
    edited.fingering[0] = Touch(Hand::Right, Finger::Ring);
    expect(labels(readMusicXml(spliceFingers(file, edited)).fingering) == "42312345", "spliceFingers");
    expect(QuantisedPiece(score.piece).measures.size() == 1 && handNamed("L.H.") == Hand::Left, "plain scores");
}

void useModels()
{
    Score score = scale();
    const std::vector<Note>& notes = score.piece.notes;
    for (const BundledModel& bundled : bundledModels())
        expect(readModel(writeModel(*loadModel(bundled.name)))->estimate(notes, score.pins()).fingers.size() == 8,
               "bundled models");
    const Model model = loadModel("crf");
    const Suggester suggester(model, notes, HandSize::medium());
    score.fingering = suggester.complete({});
    expect(suggester.probabilities({}).size() == 8, "probabilities");
    expect(countMarked(essentialFingers(suggester, notes, score.fingering)) < 8, "essentialFingers");
    expect(findAlternatives(*model, notes, {}, AlternativesQuery{Hand::Right, {0, 8}, 2, {}}).size() == 2,
           "findAlternatives");
    expect(checkPlayability(notes, score.fingering).empty(), "checkPlayability");
    expect(matchRates(score.fingering, std::array{score.fingering})->general == 1, "matchRates");
    expect(difficultyCurve(notes, score.fingering, Hand::Right).size() == 8, "difficultyCurve");
    expect(shareMatched(train("hmm1", {score}), {score}) > 0.5 && !play(Drill{}).fingering.empty(), "train");
    const CrfParameters& crf = dynamic_cast<const Crf&>(*model).parameters();
    expect(Crf(CrfParameters{crf.encoder, crf.weights, crf.echo, 1}).kind() == "crf", "CrfParameters");
}

void useLive()
{
    Take take;
    take.receive(MidiMessage{5, 0x90, 72, 64});
    take.receive(MidiMessage{6, 0x80, 72, 0});
    LiveFingering live(loadModel("hmm1"), std::make_shared<HandSeparator>(loadSeparator()), HandRule{}, HandSize());
    live.update(take);
    expect(take.piece().notes.at(0).offset == 1 && live.fingering().at(0), "Take");
    Follower follower(scale().piece.notes, {true, true});
    expect(!follower.press(61) && follower.press(60) && follower.awaited().at(0) == 1, "Follower");
}

} // namespace

int main()
{
    useMusic();
    useHelpers();
    useFormats();
    useModels();
    useLive();
    return failures;
}
