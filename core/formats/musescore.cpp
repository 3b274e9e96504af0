#include "core/formats/musescore.h"

#include "core/formats/files.h"
#include "core/formats/musicxml/musicxml.h"
#include "core/formats/process.h"
#include "core/formats/text.h"
#include "core/formats/zip.h"

#include <fmt/core.h>

#include <algorithm>

namespace pollex {
namespace {

std::string convert(std::string_view bytes, const char* from, const char* to, std::string_view purpose,
                    std::stop_token stop)
{
    const auto program = findMuseScore();
    if (!program)
        throw Error(fmt::format("{} needs MuseScore, which is not installed (or set POLLEX_MUSESCORE to its program)",
                                purpose));
    const TemporaryFolder folder;
    const std::filesystem::path input = folder.path() / from;
    const std::filesystem::path output = folder.path() / to;
    writeFileAtomically(input, bytes);
    const bool succeeded = runProgram(*program, {"-f", "-o", output.string(), input.string()},
                                      {"QT_QPA_PLATFORM=offscreen"}, std::chrono::minutes(3), stop);
    if (std::error_code ignored; !succeeded || !std::filesystem::exists(output, ignored))
        throw Error(fmt::format("MuseScore ({}) could not convert it; the file may be damaged, or from a newer "
                                "MuseScore, which can export it as MusicXML",
                                program->string()));
    return readFile(output);
}

} // namespace

std::optional<std::filesystem::path> findMuseScore()
{
    if (const char* chosen = std::getenv("POLLEX_MUSESCORE"))
        return findProgram(chosen);
    for (const char* name :
         {"mscore4portable", "musescore4", "MuseScore4", "mscore", "musescore", "musescore3", "mscore3"})
        if (auto program = findProgram(name))
            return program;
    return std::nullopt;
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
