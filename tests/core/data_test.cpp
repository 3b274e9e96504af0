#include "core/analysis/match_rates.h"
#include "core/analysis/playability.h"
#include "core/analysis/review.h"
#include "core/analysis/statistics.h"
#include "core/formats/musicxml/musicxml.h"
#include "core/library.h"
#include "core/music/chords.h"
#include "core/support/files.h"
#include "core/support/zip.h"
#include "core/teaching/essentials.h"
#include "core/training/accuracy.h"
#include "core/training/awkwardness.h"
#include "core/training/digit_training.h"
#include "core/training/hands_training.h"
#include "core/training/training.h"
#include "tests/support/catch.h"
#include "tests/support/data.h"
#include "tests/support/pieces.h"
#include "tests/support/xml.h"

#include <numeric>
#include <sstream>

using namespace pollex;
using namespace pollex::test;

namespace {

Corpus corpusOf(const std::string& folder)
{
    return loadCorpus(std::array{dataPath(folder)});
}

Model authorsModel(const std::string& name)
{
    return loadModel(
        dataPath(name == "chord" ? "paper/params/param_CHMM1.txt" : "paper/params/param_FHMM" + name.substr(3) + ".txt")
            .string());
}

/// The rows of a tab-separated file, by the names of its columns.
std::vector<std::map<std::string, std::string>> rowsOf(const std::string& file)
{
    std::vector<std::map<std::string, std::string>> rows;
    std::vector<std::string> names;
    std::istringstream lines(readFile(dataPath(file)));
    for (std::string line; std::getline(lines, line);) {
        std::istringstream fields(line);
        std::vector<std::string> cells;
        for (std::string cell; std::getline(fields, cell, '\t');)
            cells.push_back(cell);
        if (names.empty()) {
            names = cells;
            continue;
        }
        auto& row = rows.emplace_back();
        for (std::size_t column = 0; column < cells.size(); ++column)
            row[names[column]] = cells[column];
    }
    return rows;
}

/// Found without our readers: by another XML parser, and by looking for note-on bytes and for pitches.
std::string reasonToRefuse(const std::string& name, const std::string& bytes)
{
    if (name == "32ad-Notations5.musicxml")
        return "line 141: the XML is damaged";
    const auto isNoteOn = [](unsigned char status, unsigned char key) { return status / 16 == 9 && key < 128; };
    const bool silent = bytes.starts_with("MThd")
                            ? std::ranges::adjacent_find(bytes.begin() + 22, bytes.end(), isNoteOn) == bytes.end()
                            : bytes.find("<pitch>") == std::string::npos;
    return silent ? "no notes" : "nothing: the file has notes";
}

} // namespace

TEST_CASE("the authors' tables give the published fingerings", "[accuracy-data]")
{
    const std::string name = GENERATE("hmm1", "hmm2", "hmm3", "chord");
    CAPTURE(name);
    CHECK(shareMatched(authorsModel(name), corpusOf("paper/results/" + name)) >= (name == "chord" ? 0.985 : 0.994));
}

TEST_CASE("the match rates are those of the authors' program", "[data]")
{
    const auto rows = rowsOf("paper/measures.tsv");
    REQUIRE(rows.size() == 30);
    for (const auto& row : rows) {
        const Score estimate = loadScore(dataPath("paper/results/hmm3") / row.at("file"));
        std::vector<Fingering> references;
        for (const char* name : {"hmm1", "hmm2", "chord"})
            references.push_back(
                loadReference(dataPath("paper/results") / name / row.at("file"), estimate.piece).fingering);
        const MatchRates rates = matchRates(estimate.fingering, references).value();
        CAPTURE(row.at("file"));
        for (const auto& [name, rate] : {std::pair("general", rates.general),
                                         {"highest", rates.highest},
                                         {"soft", rates.soft},
                                         {"recombination", rates.recombination}})
            CHECK(rate == Approx(std::stod(row.at(name))).margin(5e-5));
    }
}

TEST_CASE("the bundled models reach their accuracy", "[accuracy-data]")
{
    const Corpus validation = corpusOf("fingering/validation");
    const Accuracy accuracy = measureAccuracy(model("crf"), validation);
    CHECK(accuracy.matched >= 0.734);
    CHECK(accuracy.matchedWithPins >= 0.874);
    CHECK(accuracy.calibrationError < 0.05);
    CHECK(accuracy.corrected < 0.14);
    CHECK(accuracy.inconsistent < 0.005);
    const DigitAccuracy digits = measureDigits(model("crf"), validation, Density::Edition);
    CHECK(digits.f1 >= 0.52);
    CHECK(digits.printed <= 0.35);
    CHECK(digits.restored >= 0.98);
    const DigitAccuracy forBeginners = measureDigits(model("crf"), validation, Density::Beginner);
    CHECK(forBeginners.helped >= 0.85);
    CHECK(forBeginners.needless <= 0.15);
    for (const char* name : {"hmm1", "hmm2", "hmm3", "chord"})
        CHECK(shareMatched(model(name), validation) >= shareMatched(authorsModel(name), validation));
}

TEST_CASE("in the paper's pieces no finger is shared, crossed or busy, and the essential ones give back the rest",
          "[accuracy-data]")
{
    double notes = 0;
    double printed = 0;
    double restored = 0;
    for (const auto& [piece, published] : corpusOf("paper/results/hmm3")) {
        const Suggester suggester(model("crf"), piece.notes);
        for (const Finding& finding : checkPlayability(piece.notes, suggester.complete({})))
            CHECK(finding.fault > Fault::BusyFinger);
        const Fingering other = suggest(model("hmm2"), piece);
        const Fingering essential = essentialFingers(suggester, piece.notes, other);
        notes += double(other.size());
        printed += double(countMarked(essential));
        restored += double(other.size()) * matchRates(suggester.complete(essential), std::array{other})->general;
    }
    CHECK(printed / notes < 0.45);
    CHECK(restored / notes > 0.99);
}

TEST_CASE("shared scores get few awkward places, and the same fingers where they recur", "[accuracy-data]")
{
    const Corpus wild =
        withEstimates(loadCorpus(std::array{dataPath("musicxml-wild")}, [](const Error&) {}), model("crf"));
    const AwkwardnessCounts counts = countAwkwardness(wild);
    REQUIRE(counts.notes > 200'000);
    constexpr std::array<std::size_t, 4> mostIn95000Notes{4, 20, 15, 10};
    for (std::size_t kind = 0; kind < counts.kinds.size(); ++kind) {
        CAPTURE(awkwardnessNames[kind]);
        CHECK(counts.kinds[kind].places <= mostIn95000Notes[kind] * counts.notes / 95'000);
    }
    CHECK(shareInconsistent(wild) < 0.01);
}

TEST_CASE("a smaller hand gets fewer wide stretches", "[accuracy-data]")
{
    const auto stretches = [corpus = corpusOf("paper/results/hmm3")](HandSize size) {
        int count = 0;
        for (const auto& [piece, published] : corpus) {
            const Fingering fingering = suggest(model("crf"), piece, {}, size);
            const std::vector<std::size_t> right = indicesOf(piece.notes, Hand::Right);
            for (std::size_t n = 1; n < right.size(); ++n) {
                const Finger from = fingering[right[n - 1]].finger();
                const Finger to = fingering[right[n]].finger();
                const int rise = piece.notes[right[n]].key() - piece.notes[right[n - 1]].key();
                const bool opening = rise * (numberOf(to) - numberOf(from)) > 0 && std::abs(rise) <= 12;
                count += opening && HandSize::small().stretch(from, to, rise) > 0.5 ? 1 : 0;
            }
        }
        return count;
    };
    CHECK(stretches(HandSize::small()) < 0.8 * stretches(HandSize::medium()));
    CHECK(stretches(HandSize::medium()) < stretches(HandSize::large()));
}

TEST_CASE("hands are separated well, played or quantised", "[accuracy-data]")
{
    const Corpus validation = corpusOf("hands/validation");
    for (const bool onGrid : {false, true}) {
        CHECK(handAccuracy(loadSeparator(), validation, HandSeparator::Form::Whole, onGrid) >= 0.96);
        CHECK(handAccuracy(loadSeparator(), validation, HandSeparator::Form::Streaming, onGrid) >= 0.94);
    }
}

TEST_CASE("real piano files have the expected notes, and keep them in every format", "[data]")
{
    for (const std::string folder : {"musicxml-piano", "midi-piano"}) {
        for (const auto& row : rowsOf(folder + "/EXPECTED.tsv")) {
            CAPTURE(row.at("file"));
            Score score = loadScore(dataPath(folder) / row.at("file"));
            CHECK(score.piece.notes.size() ==
                  std::stoul(row.at("notes")) - (score.source ? std::stoul(row.at("unison_duplicates")) : 0));
            score.fingering = suggest(score);
            for (const char* name : {"a.txt", "a.mid", "a.pollex", score.source ? "a.mxl" : "a.txt"})
                CHECK(outline(readScore(formatToWrite(name).write(score))) == outline(score));
        }
    }
}

TEST_CASE("each file of the public suites imports and takes its fingers, or is refused with a true reason", "[data]")
{
    std::map<std::string, std::size_t> imported;
    for (const char* folder : {"musicxml-suite", "musicxml-piano", "midi-suite"}) {
        for (const std::filesystem::path& file : dataFiles(folder)) {
            CAPTURE(file);
            const std::string bytes = readFile(file);
            Score score;
            try {
                score = readScore(bytes);
            } catch (const NoPianoError&) {
                score = readScore(bytes, {{0}});
            } catch (const Error& error) {
                CHECK_THAT(error.what(), containing(reasonToRefuse(file.filename().string(), bytes)));
                continue;
            }
            ++imported[folder];
            score.fingering = suggest(score);
            if (score.source && !isZip(bytes)) {
                const std::string written = writeMusicXml(score);
                for (std::size_t n = 0; n < score.fingering.size(); ++n)
                    if (score.piece.notes[n].marks.has(NoteMark::Hidden))
                        score.fingering[n] = {};
                CHECK(withoutFingering(written) == withoutFingering(bytes));
                CHECK(outline(readScore(written, {score.source->tracks})) == outline(score));
            }
        }
    }
    CHECK(imported["musicxml-suite"] == 132);
    CHECK(imported["musicxml-piano"] == 11);
    CHECK(imported["midi-suite"] == 38);
}

TEST_CASE("real scores raise few alarms, and keep their spelling through MIDI", "[accuracy-data]")
{
    std::size_t findings = 0;
    std::vector<double> spelled;
    for (const std::string folder : {"musicxml-piano", "playing"}) {
        for (const std::filesystem::path& file : dataFiles(folder)) {
            if (file.extension() == ".mid" || file.extension() == ".tsv")
                continue;
            CAPTURE(file);
            Score score = loadScore(file);
            const std::size_t found = review(score.piece, pollex::suggest(model("crf"), score.piece)).findings.size();
            findings += found;
            if (file.string().find("moonlight") != std::string::npos || file.stem() == "mozart-piano-sonatas-8-1")
                CHECK(found == 0);
            if (folder != "playing")
                continue;
            // A performance never passes for being on its file's grid, and bars that were found for it are told of.
            const Score played = loadScore(std::filesystem::path(file).replace_extension(".mid"));
            CHECK(played.piece.tempi.size() != 1);
            CHECK(played.piece.bars.empty() != std::ranges::any_of(played.warnings, [](const std::string& warning) {
                      return warning.find("check the bar lines") != std::string::npos;
                  }));
            score.piece.keys.clear();
            std::ranges::fill(score.fingering, Touch());
            Score back = readScore(formatToWrite("a.mid").write(score));
            CHECK_FALSE(back.piece.bars.empty());
            for (Piece* piece : {&score.piece, &back.piece})
                std::ranges::stable_sort(piece->notes, {}, &Note::key);
            REQUIRE(back.piece.notes.size() == score.piece.notes.size());
            spelled.push_back(std::transform_reduce(back.piece.notes.begin(), back.piece.notes.end(),
                                                    score.piece.notes.begin(), 0.0, std::plus(),
                                                    [](const Note& a, const Note& b) { return a.pitch == b.pitch; }) /
                              double(back.piece.notes.size()));
        }
    }
    CHECK(findings <= 30);
    CHECK(summarise(spelled).mean >= 0.95);
}
