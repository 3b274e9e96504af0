#include "core/teaching/exercises/exercise.h"
#include "app/cli/command.h"
#include "core/formats/formats.h"
#include "core/formats/musicxml/write/words.h"
#include "core/support/text.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <sstream>

namespace pollex::cli {
namespace {

class WriteExercise final : public Command {
public:
    [[nodiscard]] std::string name() const override { return "exercise"; }
    [[nodiscard]] std::string summary() const override { return "Write scales and the like, with the books' fingers"; }

    std::vector<Option> options() override
    {
        return {
            {"KIND", &m_kinds,
             fmt::format("One or more of {}, with commas between", fmt::join(Exercise::kindNames, ", ")), true},
            {"-o,--output", &m_output, "A file, whose ending picks the format", true},
            {"--key", &m_keys, R"(One or more, such as "Eb major,C minor,A melodic minor"; by default C major)"},
            {"--octaves", &m_octaves, "From 1, the default, to 4"},
            {"--hand", &m_hand, "By default both", false, {"right", "left", "both"}},
            {"--contrary", &m_contrary, "Scales: the hands start on one key and part"},
        };
    }

    Status run() override
    {
        Score score;
        try {
            score = writeExercises(exercises());
        } catch (const Error& error) {
            throw UsageError(error.what());
        }
        saveScore(m_output, m_output.extension() == ".pollex" ? score : withWordsInSource(score));
        return Status::Done;
    }

private:
    [[nodiscard]] std::vector<Exercise> exercises() const
    {
        std::vector<Exercise> all;
        std::istringstream keys(m_keys);
        for (std::string key; std::getline(keys, key, ',');) {
            std::istringstream kinds(m_kinds);
            for (std::string kind; std::getline(kinds, kind, ',');) {
                const auto* found = std::ranges::find(Exercise::kindNames, trim(kind));
                if (found == Exercise::kindNames.end())
                    throw Error(fmt::format("{} is not one of {}", quote(kind), fmt::join(Exercise::kindNames, ", ")));
                all.push_back({Exercise::Kind(found - Exercise::kindNames.begin()),
                               ExerciseKey::parse(key),
                               m_octaves,
                               {m_hand != "left", m_hand != "right"},
                               m_contrary});
            }
        }
        return all;
    }

    std::string m_kinds;
    std::filesystem::path m_output;
    std::string m_keys = "C major";
    int m_octaves = 1;
    std::string m_hand;
    bool m_contrary = false;
};

} // namespace

std::unique_ptr<Command> exerciseCommand()
{
    return std::make_unique<WriteExercise>();
}

} // namespace pollex::cli
