#include "tests/support/data.h"

#include "core/formats/formats.h"

namespace pollex::test {

std::filesystem::path dataPath(const std::string& path)
{
    const char* folder = std::getenv("POLLEX_DATA");
    return std::filesystem::path(POLLEX_ROOT) / (folder != nullptr ? folder : "../shared/data") / path;
}

std::vector<std::filesystem::path> dataFiles(const std::string& folder)
{
    std::vector<std::filesystem::path> files = listScores(std::array{dataPath(folder)});
    std::erase_if(
        files, [](const std::filesystem::path& file) { return file.stem() == "SOURCE" || file.stem() == "EXPECTED"; });
    return files;
}

std::filesystem::path fixturePath(const std::string& name)
{
    return std::filesystem::path(POLLEX_ROOT) / "tests/fixtures" / name;
}

Score longPiece(std::size_t notes)
{
    std::vector<Piece> pieces;
    for (const std::filesystem::path& file : dataFiles("paper/results/hmm2"))
        pieces.push_back(loadScore(file).piece);
    Score score;
    double start = 0;
    for (std::size_t index = 0; score.piece.notes.size() < notes; index = (index + 1) % pieces.size()) {
        for (const Note& note : pieces[index].notes)
            score.piece.notes.push_back({start + note.onset, start + note.offset, note.pitch, note.hand});
        start += pieces[index].end() + 1;
    }
    score.piece.notes.resize(notes);
    score.fingering.resize(notes);
    return score;
}

} // namespace pollex::test
