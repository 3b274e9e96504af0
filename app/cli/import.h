#pragma once

#include "app/cli/command.h"
#include "core/formats/score.h"
#include "core/hands/hand_separator.h"

#include <mutex>

namespace pollex::cli {

/// The options that say which notes of a file are read, and which hands take them.
class Import {
public:
    /// `options`, and these after them.
    [[nodiscard]] std::vector<Option> withOptions(std::vector<Option> options);

    /// Throws `UsageError`.
    [[nodiscard]] ReadOptions readOptions() const;

    /// Does what `--fingering` asks for. Throws `Error`.
    void chooseVersion(const std::filesystem::path& file, Score& score) const;

    /// Does what `--hands` asks for. Any thread may call it; the separator is loaded when it is first needed.
    void separateHands(const std::filesystem::path& file, Score& score);

private:
    std::string m_tracks;
    std::string m_hands;
    std::string m_version;
    std::filesystem::path m_separatorFile;
    std::mutex m_loading;
    std::optional<HandSeparator> m_separator;
};

} // namespace pollex::cli
