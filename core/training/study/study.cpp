#include "core/training/study/study.h"

#include "core/models/model_list.h"
#include "core/models/suggester.h"
#include "core/support/parallel.h"
#include "core/support/random.h"
#include "core/training/training.h"

#include <atomic>
#include <cmath>
#include <map>
#include <numeric>

namespace pollex {
namespace {

using Pieces = std::span<const AnnotatedPiece>;

std::vector<MatchRates> ratesOf(const Model& model, Pieces test, std::stop_token stop)
{
    std::vector<MatchRates> rates(test.size());
    forEachInParallel(test.size(), [&](std::size_t index) {
        rates[index] = matchRates(suggest(model, test[index].piece, {}, {}, stop), test[index].fingerings).value();
    });
    return rates;
}

MatchRates meanRatesOf(const NoteHmmParameters& parameters, const Corpus& corpus, Symmetries symmetries, Pieces test,
                       std::stop_token stop)
{
    return meanOf(ratesOf(std::make_shared<NoteHmm>(countTables(parameters, corpus, symmetries)), test, stop));
}

std::size_t marksOf(const Corpus& corpus)
{
    return std::transform_reduce(corpus.begin(), corpus.end(), std::size_t{0}, std::plus(),
                                 [](const FingeredPiece& music) { return countMarked(music.fingering); });
}

/// `owners` gives the piece of each entry of the corpus: pieces are drawn with all their fingerings.
std::vector<Study::Curve> learningCurves(const Corpus& corpus, std::span<const std::size_t> owners, Pieces test,
                                         const Study::Options& options, const Progress& progress)
{
    std::vector<Study::Curve> curves;
    for (const std::size_t order : {1U, 2U})
        for (const Symmetries symmetries : {Symmetries{false, false}, {true, false}, {false, true}, {true, true}})
            curves.push_back({order, symmetries});
    const std::size_t pieces = owners.back() + 1;
    std::vector<std::size_t> sizes;
    for (const std::size_t divisor : {32U, 16U, 8U, 4U, 2U, 1U})
        if (pieces >= divisor)
            sizes.push_back(pieces / divisor);

    std::atomic<std::size_t> done = 0;
    for (const std::size_t size : sizes) {
        const std::size_t samples = size == pieces ? 1 : std::max<std::size_t>(options.samples, 1);
        std::vector<double> notes(samples);
        std::vector<std::vector<double>> general(curves.size(), notes);
        forEachInParallel(samples, [&](std::size_t sample) {
            std::vector<std::size_t> ranks(pieces);
            std::iota(ranks.begin(), ranks.end(), 0);
            Random(mix(mix(options.seed, size), sample)).shuffle(ranks);
            Corpus drawn;
            for (std::size_t entry = 0; entry < corpus.size(); ++entry)
                if (ranks[owners[entry]] < size)
                    drawn.push_back(corpus[entry]);
            notes[sample] = static_cast<double>(marksOf(drawn));
            for (std::size_t index = 0; const Study::Curve& curve : curves)
                general[index++][sample] =
                    meanRatesOf(NoteHmmParameters::published(curve.order), drawn, curve.symmetries, test, progress.stop)
                        .general;
            progress.reach(double(++done) / double(options.samples * (sizes.size() - 1) + sizes.size()));
        });
        for (std::size_t index = 0; Study::Curve & curve : curves) {
            curve.notes.push_back(summarise(notes).mean);
            curve.general.push_back(summarise(general[index++]).mean);
        }
    }
    for (Study::Curve& curve : curves) {
        std::vector<double> inverseRoots;
        inverseRoots.reserve(curve.notes.size());
        for (const double notes : curve.notes)
            inverseRoots.push_back(1 / std::sqrt(notes));
        curve.fit = fitLine(inverseRoots, curve.general);
    }
    return curves;
}

} // namespace

std::vector<SubsetAgreement> agreementBySubset(Pieces pieces)
{
    std::map<std::string, std::vector<Agreement>> subsets;
    std::vector<Agreement> all;
    for (const AnnotatedPiece& piece : pieces) {
        if (const auto agreement = measureAgreement(piece.fingerings)) {
            all.push_back(*agreement);
            if (!piece.subset.empty())
                subsets[piece.subset].push_back(*agreement);
        }
    }
    std::vector<SubsetAgreement> result;
    result.reserve(subsets.size() + 1);
    for (const auto& [name, agreements] : subsets)
        result.push_back({name, agreements.size(), meanOf(agreements)});
    if (!all.empty())
        result.push_back({"All", all.size(), meanOf(all)});
    return result;
}

Study runStudy(Pieces training, Pieces test, const Study::Options& options, const Progress& progress)
{
    if (training.empty() || test.empty())
        throw Error(test.empty() ? "there are no test pieces with fingers"
                                 : "there are no training pieces with fingers");
    Corpus corpus;
    std::vector<std::size_t> owners;
    for (std::size_t index = 0; index < training.size(); ++index) {
        for (const Fingering& fingering : training[index].fingerings) {
            FingeredPiece& music = corpus.emplace_back(FingeredPiece{training[index].piece, fingering});
            for (std::size_t note = 0; note < fingering.size(); ++note) // Players differ in which hand takes a note.
                music.piece.notes[note].hand = fingering[note] ? fingering[note].hand() : music.piece.notes[note].hand;
            owners.push_back(index);
        }
    }
    Study study{options, corpus.size(), marksOf(corpus)};

    const TrainingOptions plan{.epochs = options.epochs, .seed = options.seed};
    const Model crf = train("crf", corpus, plan, progress.part(0, 0.4));
    const Corpus counted = completeNearMarks(corpus, crf, progress.stop);
    study.completed = marksOf(counted) > study.trainingMarks;
    const auto compare = [&](const char* name, const Model& model) {
        study.methods.push_back({name, ratesOf(model, test, progress.stop)});
    };
    for (const auto& [name, order] : {std::pair("hmm1", 1U), {"hmm2", 2U}, {"hmm3", 3U}})
        compare(name, std::make_shared<NoteHmm>(countTables(NoteHmmParameters::published(order), counted, {})));
    compare("chord", std::make_shared<ChordHmm>(countTables(ChordHmmParameters(), counted, {})));
    compare("ff", train("ff", corpus, plan, progress.part(0.4, 0.42)));
    compare("lstm", train("lstm", corpus, plan, progress.part(0.42, 0.6)));
    compare("rules", bundledModel("rules"));
    compare("crf", crf);

    for (const bool chordRule : {true, false})
        for (const PitchRepresentation pitches : {PitchRepresentation::Lattice, PitchRepresentation::Integral})
            study.architectures.push_back({pitches, chordRule,
                                           meanRatesOf({.alpha = {1}, .pitches = pitches, .chordRule = chordRule},
                                                       counted, {}, test, progress.stop)});
    study.curves = learningCurves(counted, owners, test, options, progress.part(0.6, 1));

    for (const AnnotatedPiece& piece : test) {
        study.testPieces.push_back(piece.name);
        if (const auto agreement = measureAgreement(piece.fingerings))
            study.human.push_back(humanRates(*agreement));
    }
    study.agreement = agreementBySubset(study.human.empty() ? training : test);
    return study;
}

} // namespace pollex
