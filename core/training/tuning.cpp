#include "core/training/tuning.h"

#include "core/training/accuracy.h"
#include "core/training/bayesian_search.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace pollex {
namespace {

/// A weight that is searched from 0 to `most`.
struct Knob {
    std::string name;
    double* value = nullptr;
    double most = 1;
};

std::vector<Knob> knobsOf(NoteHmmParameters& parameters)
{
    std::vector<Knob> knobs;
    knobs.reserve(parameters.alpha.size() + parameters.lambda.size());
    for (std::size_t lag = 0; double& alpha : parameters.alpha)
        knobs.push_back({fmt::format("alpha{}", ++lag), &alpha, 2});
    for (std::size_t order = 0; double& lambda : parameters.lambda)
        knobs.push_back({fmt::format("lambda{}", ++order), &lambda, 1});
    return knobs;
}

std::vector<Knob> knobsOf(ChordHmmParameters& parameters)
{
    return {{"beta1", &parameters.horizontalTransition, 10},
            {"beta2", &parameters.verticalTransition, 10},
            {"gamma1", &parameters.horizontalOutput, 10},
            {"gamma2", &parameters.verticalOutput, 10},
            {"zeta", &parameters.zeta, 2}};
}

template <typename Hmm>
Tuning tuneLike(const Hmm& start, const Corpus& setAside, std::size_t iterations, std::uint64_t seed,
                const Progress& progress)
{
    auto parameters = start.parameters();
    std::vector<Knob> knobs = knobsOf(parameters);
    std::vector<double> first;
    for (Knob& knob : knobs) {
        knob.most = std::max(knob.most, *knob.value);
        first.push_back(*knob.value / knob.most);
    }
    const auto modelAt = [&](std::span<const double> point) {
        for (std::size_t axis = 0; axis < knobs.size(); ++axis)
            *knobs[axis].value = std::round(point[axis] * knobs[axis].most * 1000) / 1000;
        if constexpr (std::is_same_v<Hmm, NoteHmm>)
            if (parameters.lambda.size() == 2) // They are shares of one whole.
                parameters.lambda[1] =
                    std::min(parameters.lambda[1], std::round(1000 - 1000 * parameters.lambda[0]) / 1000);
        return std::make_shared<Hmm>(parameters);
    };
    const auto objective = [&](std::span<const double> point) {
        return shareMatched(modelAt(point), setAside, progress.stop);
    };
    const std::vector<Trial> trials = searchBayesian(objective, first, iterations, seed, progress);
    const Trial& best = *std::ranges::max_element(trials, {}, &Trial::value);

    Tuning result{modelAt(best.point), {}, setAside.size(), trials.front().value, best.value};
    for (const Knob& knob : knobs)
        result.weights.emplace_back(knob.name, *knob.value);
    return result;
}

} // namespace

Tuning tune(std::string_view name, const Corpus& corpus, const TrainingOptions& options, std::size_t iterations,
            const Progress& progress)
{
    if (!name.starts_with("hmm") && name != "chord")
        throw Error(fmt::format("only HMMs have weights to tune, and {} is none", name));
    const auto [kept, setAside] = splitCorpus(corpus, 0.25, options.seed);
    if (setAside.empty())
        throw Error("tuning needs at least two different pieces with fingers, so that some can be set aside");

    const Model start = train(name, kept, options, progress.part(0, 0.1));
    const auto* chordHmm = dynamic_cast<const ChordHmm*>(start.get());
    Tuning result = chordHmm != nullptr
                        ? tuneLike(*chordHmm, setAside, iterations, options.seed, progress.part(0.1, 0.9))
                        : tuneLike(dynamic_cast<const NoteHmm&>(*start), setAside, iterations, options.seed,
                                   progress.part(0.1, 0.9));
    TrainingOptions tuned = options;
    tuned.start = result.model;
    result.model = train(name, corpus, tuned, progress.part(0.9, 1));
    return result;
}

} // namespace pollex
