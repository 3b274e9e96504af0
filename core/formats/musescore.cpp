#include "core/formats/musescore.h"

#include "core/formats/musicxml/musicxml.h"
#include "core/formats/musicxml/write/source_view.h"
#include "core/formats/outside/installed.h"
#include "core/support/files.h"
#include "core/support/platform.h"
#include "core/support/process.h"
#include "core/support/text.h"
#include "core/support/zip.h"

#include <fmt/core.h>

#include <algorithm>

namespace fs = std::filesystem;

namespace pollex {
namespace {

/// The environments to try in turn. The builds for Windows and macOS and some AppImages have no offscreen plugin, so
/// that is asked for only where there may be no display. From 4.6 on, MuseScore heeds only the second variable.
std::vector<std::vector<std::string>> environmentsToTry()
{
    const std::vector<std::string> offscreen{"QT_QPA_PLATFORM=offscreen", "MU_QT_QPA_PLATFORM=offscreen"};
    switch (platform::display()) {
    case platform::Display::None:
        return {offscreen};
    case platform::Display::Named:
        return {{}, offscreen};
    case platform::Display::Always:
        break;
    }
    return {{}};
}

bool isWhole(std::string_view file)
{
    constexpr std::size_t endOfZip = 22;
    const bool isWholeZip = file.size() > endOfZip && file.substr(file.size() - endOfZip).starts_with("PK\5\6");
    return isWholeZip || trim(file).ends_with("%%EOF") || trim(file).ends_with("</score-partwise>");
}

std::string convert(std::string_view bytes, const char* from, const char* to, std::string_view purpose,
                    std::stop_token stop)
{
    const auto program = findMuseScore();
    if (!program)
        throw Error(fmt::format("{} needs MuseScore, which is not installed (or set POLLEX_MUSESCORE to its program)",
                                purpose));
    const TemporaryFolder folder;
    const fs::path input = folder.path() / from;
    const fs::path output = folder.path() / to;
    writeFileAtomically(input, bytes);
    const fs::path log = folder.path() / "log";
    for (const std::vector<std::string>& variables : environmentsToTry()) {
        const Command command =
            commandFor(*program, {"-f", "-o", output.string(), input.string()}, folder.path(), variables);
        const bool succeeded =
            runProgram(command.program, command.arguments, variables, std::chrono::minutes(3), stop, log, [] {});
        std::error_code ignored;
        // Some versions crash on their way out, after they have written a good file.
        if (std::string result = fs::exists(output, ignored) ? readFile(output) : std::string();
            succeeded ? !result.empty() : isWhole(result))
            return result;
    }
    if (std::error_code ignored;
        fs::exists(log, ignored) && readFile(log).find("Qt platform plugin") != std::string::npos)
        throw Error(fmt::format("this build of MuseScore ({}) cannot run without a display", program->string()));
    throw Error(fmt::format("MuseScore ({}) could not convert it; the file may be damaged, or from a newer "
                            "MuseScore, which can export it as MusicXML",
                            program->string()));
}

} // namespace

std::optional<fs::path> findMuseScore()
{
    return findInstalled(
        {"POLLEX_MUSESCORE",
         {"mscore4portable", "musescore4", "MuseScore4", "mscore", "musescore", "musescore3", "mscore3"},
         platform::usualMuseScorePlaces(),
         "org.musescore.MuseScore",
         "musescore"});
}

bool looksLikeMuseScore(std::string_view bytes)
{
    if (isZip(bytes))
        return std::ranges::any_of(listZip(bytes), [](const std::string& name) { return name.ends_with(".mscx"); });
    const std::string opening = openingOf(bytes);
    return opening.starts_with('<') && opening.find("<museScore ") != std::string::npos;
}

Score readMuseScore(std::string_view bytes, const ReadOptions& options)
{
    return readMusicXml(convert(bytes, isZip(bytes) ? "score.mscz" : "score.mscx", "score.musicxml",
                                "opening a MuseScore file", options.stop),
                        options);
}

std::string writeMuseScore(const Score& score, std::stop_token stop)
{
    const Score written = withSource(score);
    const std::string& bytes = written.source->bytes;
    return convert(bytes, isZip(bytes) ? "score.mxl" : "score.musicxml", "score.mscz", "editing the score", stop);
}

std::string engravePdf(const Score& score, std::stop_token stop)
{
    return convert(writeMusicXml(score), "score.musicxml", "score.pdf", "an engraved PDF", stop);
}

} // namespace pollex
