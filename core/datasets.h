#pragma once

#include "core/training/study/study.h"

#include <filesystem>

namespace pollex {

// Reading folders of pieces in which a piece may have several fingerings. All of these throw `Error`.

/// Files are fingerings of one piece if they are named `NNN-K_fingering.txt` with the same NNN, or else have the same
/// notes. Files without fingers are left out. PIG's test pieces get their composer as their subset.
[[nodiscard]] std::vector<AnnotatedPiece> loadAnnotated(std::span<const std::filesystem::path> paths,
                                                        const Progress& progress = {});

struct Dataset {
    std::vector<AnnotatedPiece> training;
    std::vector<AnnotatedPiece> test;
};

/// With a `test` folder, all of `folder` trains. Without, `folder` either has the folders `train` and `test` (or
/// `validation`), or is laid out as PIG is, where the pieces 001 to 030 are the test set.
[[nodiscard]] Dataset loadDataset(const std::filesystem::path& folder, const std::filesystem::path& test = {},
                                  const Progress& progress = {});

} // namespace pollex
