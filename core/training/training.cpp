#include "core/training/training.h"

#include "core/training/accuracy.h"
#include "core/training/crf_training.h"
#include "core/training/dnn_training.h"

#include <algorithm>
#include <fmt/core.h>

namespace pollex {
namespace {

template <typename Hmm, typename Parameters>
Model trainHmm(Parameters parameters, const Corpus& corpus, const TrainingOptions& options, const Progress& progress)
{
    if (const auto* start = dynamic_cast<const Hmm*>(options.start.get()))
        parameters = start->parameters();
    parameters = countTables(parameters,
                             options.completer ? completeNearMarks(corpus, options.completer, progress.stop) : corpus,
                             options.symmetries);
    progress.reach(0.5);
    // So few parameters hardly overfit, so a sample of the training pieces will do.
    const Corpus sample = splitCorpus(corpus, std::min(0.5, 80.0 / double(corpus.size())), options.seed).setAside;
    parameters.temperature = fitTemperature(Hmm(parameters), sample.empty() ? corpus : sample, progress.stop);
    return std::make_shared<Hmm>(std::move(parameters));
}

template <std::size_t Order>
Model trainNoteHmm(const Corpus& corpus, const TrainingOptions& options, const Progress& progress)
{
    NoteHmmParameters parameters = NoteHmmParameters::published(Order);
    parameters.pitches = options.pitches;
    parameters.chordRule = options.chordRule;
    return trainHmm<NoteHmm>(std::move(parameters), corpus, options, progress);
}

Model trainChordHmm(const Corpus& corpus, const TrainingOptions& options, const Progress& progress)
{
    return trainHmm<ChordHmm>(ChordHmmParameters(), corpus, options, progress);
}

Model trainOrAdaptCrf(const Corpus& corpus, const TrainingOptions& options, const Progress& progress)
{
    const CrfTraining plan{options.epochs, options.seed};
    const auto* start = dynamic_cast<const Crf*>(options.start.get());
    return std::make_shared<Crf>(start != nullptr ? adaptCrf(start->parameters(), corpus, plan, progress)
                                                  : trainCrf(corpus, plan, progress));
}

template <WindowNetwork::Kind Kind>
Model trainNetwork(const Corpus& corpus, const TrainingOptions& options, const Progress& progress)
{
    if (options.start)
        throw Error("the paper's networks are trained from scratch; only a CRF or an HMM can be started from");
    return trainDnn(Kind, corpus, options.epochs, options.seed, progress);
}

struct Trainable {
    std::string_view name;
    Model (*train)(const Corpus&, const TrainingOptions&, const Progress&);
};

constexpr std::array trainables{
    Trainable{"crf", trainOrAdaptCrf},
    Trainable{"hmm1", trainNoteHmm<1>},
    Trainable{"hmm2", trainNoteHmm<2>},
    Trainable{"hmm3", trainNoteHmm<3>},
    Trainable{"chord", trainChordHmm},
    Trainable{"ff", trainNetwork<WindowNetwork::Kind::FeedForward>},
    Trainable{"lstm", trainNetwork<WindowNetwork::Kind::Lstm>},
};

} // namespace

std::vector<std::string> trainableModels()
{
    std::vector<std::string> names;
    names.reserve(trainables.size());
    for (const Trainable& trainable : trainables)
        names.emplace_back(trainable.name);
    return names;
}

std::string trainableKindOf(const Estimator& model)
{
    if (const auto* hmm = dynamic_cast<const NoteHmm*>(&model))
        return fmt::format("hmm{}", hmm->parameters().order());
    const std::string_view name = model.kind() == "chord-hmm" ? "chord" : model.kind();
    if (std::ranges::find(trainables, name, &Trainable::name) == trainables.end())
        throw Error(fmt::format("a model of the kind \"{}\" does not learn from pieces", name));
    return std::string(name);
}

Model train(std::string_view name, const Corpus& corpus, const TrainingOptions& options, const Progress& progress)
{
    const auto* trainable = std::ranges::find(trainables, name, &Trainable::name);
    if (trainable == trainables.end())
        throw Error(fmt::format("no model called \"{}\" can be trained", name));
    if (options.start && trainableKindOf(*options.start) != name)
        throw Error(
            fmt::format("a model like {} cannot start from one like {}", name, trainableKindOf(*options.start)));
    requireMarks(corpus);
    return trainable->train(corpus, options, progress);
}

} // namespace pollex
