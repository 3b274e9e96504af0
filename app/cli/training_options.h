#pragma once

#include "app/cli/command.h"
#include "core/training/training.h"

namespace pollex::cli {

/// The options that `train` and `tune` share.
class TrainingArguments {
public:
    /// `kinds` are what `--model` may be; the first is the default.
    [[nodiscard]] std::vector<Option> options(const std::vector<std::string>& kinds, const std::vector<Option>& more);

    /// Checks the output, and reads the models and the pieces. Throws `Error` after naming every file that is bad.
    void load();

    std::filesystem::path output;
    std::string kind;
    TrainingOptions training;
    Corpus corpus;

private:
    Paths m_inputs;
    std::string m_usualKind;
    std::string m_start;
    std::string m_completer;
    std::string m_pitches = "lattice";
    bool m_noChordRule = false;
    int m_seed = 1;
};

} // namespace pollex::cli
