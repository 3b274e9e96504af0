#include "core/library.h"

#include "core/models/model_list.h"
#include "core/support/files.h"
#include "core/support/parallel.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <fmt/ranges.h>

namespace pollex {

Model loadModel(std::string_view choice)
{
    if (Model model = bundledModel(choice))
        return model;
    if (std::error_code ignored; !std::filesystem::exists(choice, ignored)) {
        std::vector<std::string_view> names;
        for (const BundledModel& model : bundledModels())
            names.push_back(model.name);
        throw Error(fmt::format("{}: no such model file, nor a bundled model ({})", choice, fmt::join(names, ", ")));
    }
    const std::string text = readFile(choice);
    return naming(choice, [&] { return readModel(text); });
}

HandSeparator loadSeparator(const std::filesystem::path& path)
{
    if (path.empty())
        return HandSeparator::bundled();
    const std::string text = readFile(path);
    return naming(path, [&] { return HandSeparator::read(text); });
}

std::string portableChoice(std::string_view choice)
{
    const bool isBundled = std::ranges::find(bundledModels(), choice, &BundledModel::name) != bundledModels().end();
    return isBundled || choice.empty() ? std::string(choice)
                                       : std::filesystem::absolute(choice).lexically_normal().string();
}

Corpus loadCorpus(std::span<const std::filesystem::path> paths, const std::function<void(const Error&)>& skip,
                  const Progress& progress)
{
    const std::vector<std::filesystem::path> files = listScores(paths);
    Corpus corpus(files.size());
    std::vector<std::optional<Error>> errors(files.size());
    std::atomic<std::size_t> done = 0;
    forEachInParallel(files.size(), [&](std::size_t index) {
        try {
            Score score = loadScore(files[index], {.stop = progress.stop});
            score.fingering = score.pins(); // A model must not learn from, or be measured on, a model's suggestions.
            if (!score.namesHands)
                HandSeparator::bundled().separate(score.piece.notes, score.fingering);
            corpus[index] = {std::move(score.piece), std::move(score.fingering)};
        } catch (const Error& error) {
            errors[index] = error;
        }
        progress.reach(double(++done) / double(files.size()));
    });
    for (const std::optional<Error>& error : errors) {
        if (error && !skip)
            throw Error(*error);
        if (error)
            skip(*error);
    }
    if (skip)
        std::erase_if(corpus, [](const FingeredPiece& music) { return music.piece.notes.empty(); });
    return corpus;
}

} // namespace pollex
