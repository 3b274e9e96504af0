#pragma once

#include "core/formats/formats.h"
#include "core/hands/hand_separator.h"
#include "core/support/progress.h"
#include "core/training/corpus.h"

namespace pollex {

// What joins files to models, for both programs. It stands above the folders of the core, which do not know of it.

/// `choice` is a bundled name or the path of a model file. Throws `Error` with the name and the cause.
[[nodiscard]] Model loadModel(std::string_view choice);

/// The bundled separator for an empty path. Throws `Error` with the name and the cause.
[[nodiscard]] HandSeparator loadSeparator(const std::filesystem::path& path = {});

/// `choice` in a form that `loadModel` understands from any working folder.
[[nodiscard]] std::string portableChoice(std::string_view choice);

/// Reads files and folders on all cores, separating hands where needed. A file that cannot be read is passed to `skip`,
/// with the reason, and left out; without `skip`, it throws `Error`.
[[nodiscard]] Corpus loadCorpus(std::span<const std::filesystem::path> paths,
                                const std::function<void(const Error&)>& skip = {}, const Progress& progress = {});

} // namespace pollex
