#pragma once

#include "app/cli/import.h"
#include "core/models/estimator.h"

namespace pollex::cli {

// What the commands that take many pieces share.

/// Reads each file and hands it to `job`, on all cores. Warnings and errors are printed, and a bad file does not stop
/// the others.
Status forEachScore(const Paths& files, const ReadOptions& options,
                    const std::function<void(std::size_t index, Score& score)>& job);

/// Where results go: to standard output, to one file, or into a folder under the names of their inputs.
class Destination {
public:
    /// Throws before any work is done where `output` cannot take the results of `inputs`. One that lies below any of
    /// `roots` keeps the subfolders that lead to it from there.
    Destination(const std::filesystem::path& output, const std::string& ending, const Paths& inputs,
                const Paths& roots);

    void write(std::size_t index, const Score& score) const;

private:
    Paths m_files; ///< Empty for standard output.
    bool m_intoFolder = false;
};

[[nodiscard]] Option outputOption(std::filesystem::path& value);
[[nodiscard]] Option endingOption(std::string& value);
[[nodiscard]] Option subfoldersOption(bool& value);
[[nodiscard]] Option unfoldOption(bool& value);
[[nodiscard]] Option wordsOption(bool& value);
[[nodiscard]] Option handSizeOption(std::string& value);

[[nodiscard]] Option preferOption(std::string& value);

/// `model` with the weights that `preferOption` has read. Throws `UsageError`.
[[nodiscard]] Model withPreferences(Model model, const std::string& value);

/// Nothing where the option was not given, so that a project keeps its own size. Throws `UsageError`.
[[nodiscard]] std::optional<HandSize> parseHandSize(const std::string& value);

} // namespace pollex::cli
