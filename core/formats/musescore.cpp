#include "core/formats/musescore.h"

#include "core/formats/musicxml/musicxml.h"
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

constexpr auto flatpakName = "org.musescore.MuseScore";

fs::path folderIn(const char* variable, const fs::path& otherwise = {})
{
    const char* value = std::getenv(variable);
    return value != nullptr && *value != '\0' ? fs::path(value) : otherwise;
}

// Platform: Flatpaks and AppImages are Linux's.
std::optional<fs::path> findFlatpak()
{
    for (const fs::path& root : {folderIn("XDG_DATA_HOME", folderIn("HOME") / ".local/share"), fs::path("/var/lib")})
        if (auto launcher = findProgram(root / "flatpak/exports/bin" / flatpakName))
            return launcher;
    return findProgram(flatpakName);
}

/// The newest in the folders where people keep them.
std::optional<fs::path> findAppImage()
{
    const fs::path home = folderIn("HOME");
    std::optional<fs::path> newest;
    std::error_code ignored;
    for (const fs::path& folder : {home / "Applications", home / "AppImages", home / ".local/bin", home / "bin",
                                   fs::path("/usr/local/bin"), fs::path("/opt")}) {
        for (const auto& entry : fs::directory_iterator(folder, ignored)) {
            const fs::path& file = entry.path();
            const std::string name = lowerCase(file.filename().string());
            if (name.starts_with("musescore") && name.ends_with(".appimage") && findProgram(file) &&
                (!newest || fs::last_write_time(file, ignored) > fs::last_write_time(*newest, ignored)))
                newest = file;
        }
    }
    return newest;
}

bool runMuseScore(fs::path program, const fs::path& input, const fs::path& output, std::stop_token stop)
{
    // From 4.6 on, MuseScore heeds only the second.
    const std::vector<std::string> variables{"QT_QPA_PLATFORM=offscreen", "MU_QT_QPA_PLATFORM=offscreen"};
    std::vector<std::string> arguments;
    if (const auto flatpak = program.filename() == flatpakName ? findProgram("flatpak") : std::nullopt) {
        // The sandbox has a temporary folder of its own, and would outlive a cancelled launcher.
        program = *flatpak;
        arguments = {"run", "--die-with-parent", "--filesystem=" + input.parent_path().string()};
        for (const std::string& variable : variables)
            arguments.push_back("--env=" + variable);
        arguments.emplace_back(flatpakName);
    }
    arguments.insert(arguments.end(), {"-f", "-o", output.string(), input.string()});
    return runProgram(program, arguments, variables, std::chrono::minutes(3), stop);
}

bool isWhole(std::string_view file)
{
    return trim(file).ends_with("%%EOF") || trim(file).ends_with("</score-partwise>");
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
    const bool succeeded = runMuseScore(*program, input, output, stop);
    std::error_code ignored;
    std::string result = fs::exists(output, ignored) ? readFile(output) : std::string();
    // Some versions crash on their way out, after they have written a good file.
    if (succeeded ? result.empty() : !isWhole(result))
        throw Error(fmt::format("MuseScore ({}) could not convert it; the file may be damaged, or from a newer "
                                "MuseScore, which can export it as MusicXML",
                                program->string()));
    return result;
}

} // namespace

std::optional<fs::path> findMuseScore()
{
    if (const char* chosen = std::getenv("POLLEX_MUSESCORE"))
        return findProgram(chosen);
    for (const char* name :
         {"mscore4portable", "musescore4", "MuseScore4", "mscore", "musescore", "musescore3", "mscore3"})
        if (auto program = findProgram(name))
            return program;
    for (const fs::path& place : platform::usualMuseScorePlaces())
        if (auto program = findProgram(place))
            return program;
    if (auto flatpak = findFlatpak())
        return flatpak;
    return findAppImage();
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

std::string engravePdf(const Score& score, std::stop_token stop)
{
    return convert(writeMusicXml(score), "score.musicxml", "score.pdf", "an engraved PDF", stop);
}

} // namespace pollex
