#pragma once

#include "core/support/progress.h"

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace pollex {

// Audiveris, where it is installed, reads the notes in a PDF or a photograph. Like MuseScore, it only ever sees a file
// with a fixed name in a private folder.

/// The program that `POLLEX_AUDIVERIS` names, or else Audiveris on the `PATH`, where its installers put it, or its
/// Flatpak.
[[nodiscard]] std::optional<std::filesystem::path> findAudiveris();

/// The usual ending of a PDF or a picture, by its content, such as ".png". Empty for anything else.
[[nodiscard]] std::string_view pictureEnding(std::string_view bytes);

struct Recognition {
    std::vector<std::string> movements; ///< Each a compressed or plain MusicXML file, in order. There is at least one.
    std::vector<std::string> warnings;  ///< The first says that the notes need checking.
};

/// It can take minutes. Throws `Error` where Audiveris is missing or fails, with the cause.
[[nodiscard]] Recognition recognise(std::string_view picture, const Progress& progress = {});

} // namespace pollex
