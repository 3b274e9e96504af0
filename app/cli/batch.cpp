#include "app/cli/batch.h"

#include "app/cli/console.h"
#include "core/formats/formats.h"
#include "core/formats/pig.h"
#include "core/models/crf/crf.h"
#include "core/support/files.h"
#include "core/support/parallel.h"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <fmt/ranges.h>
#include <map>
#include <nlohmann/json.hpp>
#include <sstream>

namespace fs = std::filesystem;

namespace pollex::cli {

Status forEachScore(const Paths& files, const ReadOptions& options, const std::function<void(std::size_t, Score&)>& job)
{
    const ProgressBar bar(fmt::format("{} files", files.size()));
    std::atomic<std::size_t> done = 0;
    std::atomic<std::size_t> failed = 0;
    forEachInParallel(files.size(), [&](std::size_t index) {
        try {
            Score score = loadScore(files[index], options);
            for (const std::string& warning : score.warnings)
                printWarning(fmt::format("{}: {}", files[index].string(), warning));
            for (const std::string& assumption : score.assumptions)
                printNote(fmt::format("{}: {}", files[index].string(), assumption));
            if (options.tracks.empty() && !std::ranges::all_of(score.tracks, &Track::chosen))
                printNote(fmt::format("{}: --tracks chooses others by those numbers", files[index].string()));
            job(index, score);
        } catch (const NoPianoError& error) {
            printError(fmt::format("{}; name it with --tracks", error.what()));
            ++failed;
        } catch (const Error& error) {
            printError(error.what());
            ++failed;
        }
        if (files.size() > 1)
            bar.progress().reach(double(++done) / double(files.size()));
    });
    if (failed > 0 && files.size() > 1)
        printError(fmt::format("{} of {} files failed", failed.load(), files.size()));
    return failed > 0 ? Status::Failed : Status::Done;
}

namespace {

fs::path subfoldersOf(const fs::path& input, const Paths& roots)
{
    for (const fs::path& root : roots)
        if (const fs::path below = input.lexically_relative(root);
            !below.empty() && *below.begin() != ".." && below != ".")
            return below.parent_path();
    return {};
}

} // namespace

Destination::Destination(const fs::path& output, const std::string& ending, const Paths& inputs, const Paths& roots)
{
    std::error_code ignored;
    if (!fs::is_directory(output, ignored)) {
        if (inputs.size() > 1 || (!output.empty() && !output.has_filename()))
            throw UsageError(output.empty() ? "several inputs need -o with an existing folder"
                                            : fmt::format("{}: no such folder", output.string()));
        if (!ending.empty())
            throw UsageError("--to needs -o with an existing folder");
        if (output.empty())
            return;
        try {
            static_cast<void>(formatToWrite(output));
        } catch (const Error& error) {
            throw UsageError(error.what());
        }
        m_files = {output};
        return;
    }

    m_intoFolder = true;
    std::map<fs::path, fs::path> sources;
    for (const fs::path& input : inputs) {
        const fs::path name =
            ending.empty() ? writableName(input.filename()) : input.filename().replace_extension(ending);
        const fs::path& file = m_files.emplace_back(output / subfoldersOf(input, roots) / name);
        if (const auto [other, isNew] = sources.emplace(file, input); !isNew)
            throw UsageError(fmt::format("{} and {} would both be written to {}; --keep-subfolders may part them",
                                         other->second.string(), input.string(), file.string()));
        if (fs::equivalent(input, file, ignored))
            throw UsageError(fmt::format("{} would be overwritten; choose another folder, or name the file with -o",
                                         input.string()));
    }
}

void Destination::write(std::size_t index, const Score& score) const
{
    if (std::error_code toldOnSaving; m_intoFolder)
        fs::create_directories(m_files[index].parent_path(), toldOnSaving);
    if (!m_files.empty())
        return saveScore(m_files[index], score);
    for (const std::string& part : writePigInParts(score))
        printResult(part);
}

Option outputOption(fs::path& value)
{
    return {"-o,--output", &value,
            "A file, whose ending picks the format, or an existing folder; by default PIG is printed"};
}

Option endingOption(std::string& value)
{
    std::vector<std::string> endings;
    for (const Format& format : formats())
        if (format.write != nullptr)
            endings.emplace_back(format.endings.front().substr(1));
    return {"--to", &value, "The format for the files in a folder; by default that of each input", false, endings};
}

Option subfoldersOption(bool& value)
{
    return {"--keep-subfolders", &value, "Give the output folder the subfolders of the input folders"};
}

Option unfoldOption(bool& value)
{
    return {"--unfold", &value, "Write the repeats and jumps out, as they are played"};
}

Option wordsOption(bool& value)
{
    return {"--words", &value,
            "MusicXML: also write the comments, and l.h. or r.h. where a hand takes the other staff"};
}

Option handSizeOption(std::string& value)
{
    return {"--hand-size", &value,
            "child, small, medium (the default), large, or the widest comfortable interval: sixth, octave, 13..."};
}

Option preferOption(std::string& value)
{
    return {"--prefer", &value, "Other weights for terms of the default model, such as hop=0,position=6"};
}

Model withPreferences(Model model, const std::string& value)
{
    if (value.empty())
        return model;
    const auto* crf = dynamic_cast<const Crf*>(model.get());
    if (crf == nullptr)
        throw UsageError(fmt::format("--prefer is for models like crf, not {}", model->kind()));
    nlohmann::json weights = crf->preferences().toJson();
    std::istringstream list(value);
    for (std::string item; std::getline(list, item, ',');) {
        const std::string name = item.substr(0, item.find('='));
        if (name == item || findTerm(name) == nullptr) {
            std::vector<std::string_view> names;
            std::ranges::transform(allTerms(), std::back_inserter(names), &Term::name);
            throw UsageError(
                fmt::format("--prefer takes NAME=WEIGHT, where NAME is one of {}", fmt::join(names, ", ")));
        }
        weights[name] = nlohmann::json::parse(item.substr(name.size() + 1), nullptr, false);
    }
    CrfParameters parameters = crf->parameters();
    try {
        parameters.preferences = Preferences::fromJson(weights);
    } catch (const Error&) {
        throw UsageError("a weight of --prefer is a number from 0 to 100");
    }
    return std::make_shared<Crf>(std::move(parameters));
}

std::optional<HandSize> parseHandSize(const std::string& value)
{
    if (const auto size = HandSize::parse(value); size || value.empty())
        return size;
    throw UsageError(
        fmt::format("--hand-size: {} is not child, small, medium, large, an interval from fifth to twelfth, or "
                    "{} to {} semitones",
                    value, HandSize::narrowest, HandSize::widest));
}

} // namespace pollex::cli
