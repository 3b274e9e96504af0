#pragma once

#include "app/cli/command.h"
#include "core/formats/score.h"
#include "core/hands/hand_separator.h"
#include "core/rhythm/transcription.h"

#include <mutex>

namespace pollex::cli {

/// The options that say which notes of a file are read, how they are written, and which hands take them.
class Import {
public:
    /// `options`, and these after them.
    [[nodiscard]] std::vector<Option> withOptions(std::vector<Option> options);

    /// Throws `UsageError`.
    [[nodiscard]] ReadOptions readOptions() const;

    /// Does what `--fingering` asks for. Throws `Error`.
    void chooseVersion(const std::filesystem::path& file, Score& score) const;

    /// Does what `--tempo`, `--metre`, `--pickup` and `--grid` ask for. Throws `Error`.
    void setRhythm(const std::filesystem::path& file, Score& score) const;

    /// Does what `--hands` asks for. Any thread may call it; the separator is loaded when it is first needed.
    void separateHands(const std::filesystem::path& file, Score& score);

private:
    [[nodiscard]] RhythmChoices rhythmChoices() const;

    std::string m_tempo;
    std::string m_metre;
    std::string m_pickup;
    std::string m_grid;
    std::string m_tracks;
    std::string m_hands;
    std::string m_version;
    std::filesystem::path m_separatorFile;
    std::mutex m_loading;
    std::optional<HandSeparator> m_separator;
};

} // namespace pollex::cli
