#include "app/cli/import.h"

#include "app/cli/console.h"
#include "core/library.h"
#include "core/support/files.h"
#include "core/support/text.h"

#include <fmt/core.h>

#include <sstream>

namespace pollex::cli {

std::vector<Option> Import::withOptions(std::vector<Option> options)
{
    options.push_back({"--hands",
                       &m_hands,
                       "file: trust the input; auto: separate afresh; live: as during a recording. By default file "
                       "where the input names hands, else auto",
                       false,
                       {"file", "auto", "live"}});
    options.push_back({"--hands-model", &m_separatorFile, "A separator from `train --model hands`"});
    options.push_back({"--tracks", &m_tracks, "The tracks or parts to read, such as 2,3; by default the piano's"});
    options.push_back(
        {"--fingering", &m_version, "The name of one of a project's versions; by default the one shown last"});
    options.push_back({"--tempo", &m_tempo, "Played notes: write them at about so many quarter notes a minute"});
    options.push_back({"--metre", &m_metre, "Played notes: write them in this metre, such as 3/4"});
    options.push_back(
        {"--pickup", &m_pickup, "Played notes: the quarters (in 6/8: eighths) before the first bar line"});
    options.push_back({"--grid", &m_grid, "Played notes: the shortest note value", false, {"4", "8", "16", "32"}});
    return options;
}

RhythmChoices Import::rhythmChoices() const
{
    const auto number = [](std::string_view option, std::string_view text) {
        const std::optional<double> value = parseNumber(text);
        if (!value && !text.empty())
            throw UsageError(fmt::format("{}: {} is not a number", option, quote(text)));
        return value;
    };
    RhythmChoices choices{.tempo = number("--tempo", m_tempo), .pickup = number("--pickup", m_pickup)};
    if (!m_grid.empty())
        choices.shortestNote = std::stoi(m_grid);
    if (!m_metre.empty()) {
        std::istringstream text(m_metre);
        auto& [beats, type] = choices.metre.emplace();
        if (char slash = 0; !(text >> beats >> slash >> type) || slash != '/' || !text.eof())
            throw UsageError(fmt::format("--metre: {} is not a metre such as 3/4", quote(m_metre)));
    }
    try {
        checkChoices(choices);
    } catch (const Error& error) {
        throw UsageError(error.what());
    }
    return choices;
}

void Import::setRhythm(const std::filesystem::path& file, Score& score) const
{
    const RhythmChoices choices = rhythmChoices();
    if (choices == RhythmChoices())
        return;
    naming(file, [&] {
        if (score.source)
            throw Error("it is a score already; --tempo, --metre, --pickup and --grid are for played notes");
        pollex::setRhythm(score.piece, choices);
    });
    if (!score.piece.bars.empty())
        printNote(fmt::format("{}: it is written {}", file.string(), describeRhythm(score.piece)));
}

void Import::chooseVersion(const std::filesystem::path& file, Score& score) const
{
    if (!m_version.empty())
        naming(file, [&] { score.chooseVersionNamed(m_version); });
}

ReadOptions Import::readOptions() const
{
    static_cast<void>(rhythmChoices()); // So that bad usage is told before any file is read.
    ReadOptions options;
    std::istringstream list(m_tracks);
    for (std::string word; std::getline(list, word, ',');) {
        const double number = parseNumber(trim(word)).value_or(0);
        if (number < 1 || number > 1e9 || number != static_cast<int>(number))
            throw UsageError(fmt::format("--tracks: {} is not a track number from 1 up", quote(word)));
        options.tracks.push_back(static_cast<std::size_t>(number) - 1);
    }
    return options;
}

void Import::separateHands(const std::filesystem::path& file, Score& score)
{
    if (score.namesHands && (m_hands.empty() || m_hands == "file"))
        return;
    if (m_hands.empty() || m_hands == "file")
        printWarning(fmt::format("{}: the file names no hands, so they are estimated", file.string()));
    if (const std::scoped_lock lock(m_loading); !m_separator)
        m_separator = loadSeparator(m_separatorFile);
    // A project's suggestions would hold every note to its hand, and be wrong for a note that changes hands.
    score.setWorking(score.pins(), score.pins());
    m_separator->separate(score.piece.notes, score.fingering,
                          m_hands == "live" ? HandSeparator::Form::Streaming : HandSeparator::Form::Whole);
}

} // namespace pollex::cli
