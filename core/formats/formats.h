#pragma once

#include "core/formats/score.h"

#include <filesystem>
#include <span>
#include <string_view>

namespace pollex {

/// A kind of file that Pollex reads, writes or both.
struct Format {
    std::string_view name;
    std::vector<std::string_view> endings; ///< In lower case, with the dot; the first is the usual one.
    bool (*recognises)(std::string_view bytes) = nullptr;
    Score (*read)(std::string_view bytes, const ReadOptions& options) = nullptr;
    std::string (*write)(const Score& score) = nullptr;
};

[[nodiscard]] std::span<const Format> formats();

/// Goes by the content, never by a name. Throws `Error` with the place and the cause.
[[nodiscard]] Score readScore(std::string_view bytes, const ReadOptions& options = {});

/// Throws `Error` with the file's name, the place and the cause.
[[nodiscard]] Score loadScore(const std::filesystem::path& path, const ReadOptions& options = {});

/// A file's name without its ending, as the title of a piece that has none.
[[nodiscard]] std::string titleFromName(std::string name);

/// The format that the ending of `path` asks to be written. Throws `Error` where there is none.
[[nodiscard]] const Format& formatToWrite(const std::filesystem::path& path);

/// `name` if its ending is one that can be written, else with the ending of the nearest format that can.
[[nodiscard]] std::filesystem::path writableName(std::filesystem::path name);

/// Writes atomically, in the format that the ending of `path` asks for.
void saveScore(const std::filesystem::path& path, const Score& score);

/// Reads a file as somebody's fingering of `piece`. Throws `Error` if it is another piece or has no fingers.
[[nodiscard]] Reference loadReference(const std::filesystem::path& path, const Piece& piece);

/// "001-" for "001-2_fingering.txt"; empty for a name of another shape.
[[nodiscard]] std::string piecePrefix(const std::filesystem::path& path);

/// For `001-1_fingering.txt`, the other `001-*_fingering.txt` beside it, by name.
[[nodiscard]] std::vector<std::filesystem::path> siblingReferences(const std::filesystem::path& path);

/// `paths`, with each folder replaced by the files at any depth in it that have the ending of a readable format, by
/// name.
[[nodiscard]] std::vector<std::filesystem::path> listScores(std::span<const std::filesystem::path> paths);

} // namespace pollex
