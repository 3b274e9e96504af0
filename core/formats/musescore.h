#pragma once

#include "core/formats/score.h"

#include <filesystem>

namespace pollex {

// MuseScore, where it is installed, opens its own files for us and engraves scores. It only ever sees files with fixed
// names in a private folder, and no shell comes between.

/// The program that `POLLEX_MUSESCORE` names, or else the first MuseScore on the `PATH`, its Flatpak or an AppImage.
[[nodiscard]] std::optional<std::filesystem::path> findMuseScore();

[[nodiscard]] bool looksLikeMuseScore(std::string_view bytes);

/// These throw `Error` where MuseScore is missing or fails.
[[nodiscard]] Score readMuseScore(std::string_view bytes, const ReadOptions& options = {});
/// The score as its file has it, without the work on its fingering, as a `.mscz`.
[[nodiscard]] std::string writeMuseScore(const Score& score, std::stop_token stop = {});
[[nodiscard]] std::string engravePdf(const Score& score, std::stop_token stop = {});

} // namespace pollex
