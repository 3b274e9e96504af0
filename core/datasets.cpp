#include "core/datasets.h"

#include "core/library.h"
#include "core/music/alignment.h"
#include "core/support/files.h"
#include "core/support/random.h"
#include "core/support/text.h"

#include <algorithm>
#include <fmt/core.h>

namespace fs = std::filesystem;

namespace pollex {
namespace {

std::string identityOf(const Piece& piece)
{
    std::uint64_t sum = 0;
    for (const Note& note : piece.notes)
        sum += mix(static_cast<std::uint64_t>(std::llround(note.onset * 100)), static_cast<std::uint64_t>(note.key()));
    return fmt::format("/{}", sum);
}

std::string subsetOf(const std::string& prefix)
{
    constexpr std::array composers{"Bach", "Mozart", "Chopin"};
    const double number = prefix.size() == 4 ? parseNumber(prefix.substr(0, 3)).value_or(0) : 0;
    return number >= 1 && number <= 30 ? composers[static_cast<std::size_t>(number - 1) / 10] : "";
}

} // namespace

std::vector<AnnotatedPiece> loadAnnotated(std::span<const fs::path> paths, const Progress& progress)
{
    std::vector<fs::path> files = listScores(paths);
    const auto isNamed = [](const fs::path& file) { return !piecePrefix(file).empty(); };
    // The PIG dataset has a read-me and a list of pieces beside its fingerings.
    if (paths.size() == 1 && std::ranges::count_if(files, isNamed) > std::ssize(files) / 2)
        std::erase_if(files, std::not_fn(isNamed));
    const Corpus corpus = loadCorpus(files, {}, progress);

    std::vector<AnnotatedPiece> pieces;
    std::map<std::string, std::size_t> places;
    for (std::size_t index = 0; index < corpus.size(); ++index) {
        const FingeredPiece& music = corpus[index];
        if (countMarked(music.fingering) == 0)
            continue;
        const std::string prefix = piecePrefix(files[index]);
        const std::string name = singleLine(files[index].stem().string());
        const auto [place, isNew] = places.emplace(prefix.empty() ? identityOf(music.piece) : prefix, pieces.size());
        if (isNew)
            pieces.push_back({prefix.empty() ? name : singleLine(prefix.substr(0, prefix.size() - 1)), subsetOf(prefix),
                              music.piece});
        AnnotatedPiece& piece = pieces[place->second];
        piece.fingerings.push_back(isNew ? music.fingering
                                         : naming(files[index], [&] { return alignFingering(piece.piece, music); }));
        piece.players.push_back(name);
    }
    return pieces;
}

Dataset loadDataset(const fs::path& folder, const fs::path& test, const Progress& progress)
{
    if (!test.empty())
        return {loadAnnotated({&folder, 1}, progress.part(0, 0.8)), loadAnnotated({&test, 1}, progress.part(0.8, 1))};
    for (const char* name : {"test", "validation"})
        if (std::error_code ignored;
            fs::is_directory(folder / "train", ignored) && fs::is_directory(folder / name, ignored))
            return loadDataset(folder / "train", folder / name, progress);

    Dataset dataset;
    for (AnnotatedPiece& piece : loadAnnotated({&folder, 1}, progress))
        (piece.subset.empty() ? dataset.training : dataset.test).push_back(std::move(piece));
    if (dataset.test.empty() || dataset.training.empty())
        throw Error(
            fmt::format("{}: this is not laid out as PIG is (NNN-K_fingering.txt, with 001 to 030 to test on and "
                        "others to train on), nor has it the folders train and test",
                        folder.string()));
    return dataset;
}

} // namespace pollex
