#include "core/formats/formats.h"

#include "core/formats/midi/midi.h"
#include "core/formats/midi/synthesia.h"
#include "core/formats/musescore.h"
#include "core/formats/musicxml/musicxml.h"
#include "core/formats/outside/audiveris.h"
#include "core/formats/pig.h"
#include "core/formats/project.h"
#include "core/music/alignment.h"
#include "core/support/errors.h"
#include "core/support/files.h"
#include "core/support/text.h"
#include "core/support/zip.h"

#include <fmt/format.h>

#include <algorithm>
#include <fmt/ranges.h>

namespace fs = std::filesystem;

namespace pollex {
namespace {

const Format* formatWithEnding(const fs::path& path)
{
    const std::string ending = lowerCase(path.extension().string());
    for (const Format& format : formats())
        if (std::ranges::find(format.endings, ending) != format.endings.end())
            return &format;
    return nullptr;
}

template <Score (*Read)(std::string_view)>
Score withoutOptions(std::string_view bytes, const ReadOptions& /*options*/)
{
    return Read(bytes);
}

Score readPicture(std::string_view bytes, const ReadOptions& options)
{
    Recognition read = recognise(bytes, {options.stop});
    if (read.movements.size() > 1)
        read.warnings.push_back(fmt::format("only the first of its {} movements is taken", read.movements.size()));
    Score score = readMusicXml(read.movements.front(), options);
    score.warnings.insert(score.warnings.begin(), read.warnings.begin(), read.warnings.end());
    return score;
}

bool namesHints(const fs::path& path)
{
    return lowerCase(path.extension().string()) == synthesiaEnding;
}

bool isReadable(const fs::path& path)
{
    const Format* format = formatWithEnding(path);
    return format != nullptr && format->read != nullptr && !path.filename().string().starts_with('.');
}

} // namespace

std::span<const Format> formats()
{
    // PIG has no signature, so it comes last and takes what is left.
    static const std::vector<Format> all{
        {"Pollex project", {".pollex"}, looksLikeProject, withoutOptions<readProject>, writeProject},
        {"MuseScore", {".mscz", ".mscx"}, looksLikeMuseScore, readMuseScore, nullptr},
        {"MusicXML", {".musicxml", ".xml"}, looksLikeMusicXml, readMusicXml, writeMusicXml},
        {"Compressed MusicXML", {".mxl"}, isZip, readMusicXml, writeCompressedMusicXml},
        {"MIDI", {".mid", ".midi", ".smf", ".kar", ".rmi"}, looksLikeMidi, readMidi, writeMidi},
        {"Synthesia finger hints", {synthesiaEnding}, nullptr, nullptr, writeSynthesia},
        {"Engraved PDF", {".pdf"}, nullptr, nullptr, [](const Score& score) { return engravePdf(score); }},
        {"PIG", {".txt", ".pig", ".tsv"}, [](std::string_view) { return true; }, withoutOptions<readPig>, writePig},
    };
    return all;
}

Score readScore(std::string_view bytes, const ReadOptions& options)
{
    if (bytes.empty())
        throw Error("the file is empty");
    if (!pictureEnding(bytes).empty())
        return readPicture(bytes, options);
    const auto recognises = [&](const Format& format) { return format.recognises && format.recognises(bytes); };
    return std::ranges::find_if(formats(), recognises)->read(bytes, options);
}

Score loadScore(const fs::path& path, const ReadOptions& options)
{
    if (namesHints(path))
        return loadScore(midiFileBeside(path), options);
    const std::string bytes = readFile(path);
    Score score = naming(
        path, [&] { return looksLikeMidi(bytes) ? readMidiAt(path, bytes, options) : readScore(bytes, options); });
    if (!score.isProject && score.piece.title.find("\uFFFD") != std::string::npos) {
        score.piece.title = titleFromName(path.stem().string());
        score.warnings.emplace_back("the title is in an unknown encoding, so the file's name stands for it");
    }
    return score;
}

std::string titleFromName(std::string name)
{
    std::ranges::replace(name, '_', ' ');
    return singleLine(name);
}

const Format& formatToWrite(const fs::path& path)
{
    if (const Format* format = formatWithEnding(path); format != nullptr && format->write != nullptr)
        return *format;
    std::vector<std::string_view> endings;
    for (const Format& format : formats())
        if (format.write != nullptr)
            endings.push_back(format.endings.front());
    throw Error(fmt::format("{}: the ending names no format that can be written; use {}", path.string(),
                            fmt::join(endings, ", ")));
}

fs::path writableName(fs::path name)
{
    const Format* format = formatWithEnding(name);
    if (format == nullptr)
        return name += ".txt";
    return format->write != nullptr ? name : name.replace_extension(".musicxml");
}

void saveScore(const fs::path& path, const Score& score)
{
    if (namesHints(path))
        return saveSynthesia(path, score);
    const Format& format = formatToWrite(path);
    writeFileAtomically(path, naming(path, [&] { return format.write(score); }));
}

Reference loadReference(const fs::path& path, const Piece& piece)
{
    const Score score = loadScore(path);
    return naming(path, [&] {
        Reference reference{singleLine(path.stem().string()), alignFingering(piece, score)};
        if (countMarked(reference.fingering) == 0)
            throw Error("it has no fingers, so it cannot serve as a reference");
        return reference;
    });
}

std::string piecePrefix(const fs::path& path)
{
    const std::string name = path.filename().string();
    return lowerCase(name).ends_with("_fingering.txt") ? name.substr(0, name.rfind('-') + 1) : std::string();
}

std::vector<fs::path> siblingReferences(const fs::path& path)
{
    std::vector<fs::path> siblings;
    const std::string prefix = piecePrefix(path);
    if (prefix.empty())
        return siblings;
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator(fs::absolute(path).parent_path(), ignored))
        if (entry.path().filename() != path.filename() && piecePrefix(entry.path()) == prefix)
            siblings.push_back(entry.path());
    std::ranges::sort(siblings);
    return siblings;
}

std::vector<fs::path> listScores(std::span<const fs::path> paths)
{
    std::vector<fs::path> files;
    for (const fs::path& path : paths) {
        std::error_code error;
        if (!fs::is_directory(path, error)) {
            files.push_back(path);
            continue;
        }
        const auto before = static_cast<std::ptrdiff_t>(files.size());
        for (const auto& entry :
             fs::recursive_directory_iterator(path, fs::directory_options::skip_permission_denied, error))
            if (entry.is_regular_file(error) && isReadable(entry.path()))
                files.push_back(entry.path());
        if (std::ssize(files) == before)
            throw Error(fmt::format("{}: the folder holds no pieces", path.string()));
        std::sort(files.begin() + before, files.end());
    }
    return files;
}

} // namespace pollex
