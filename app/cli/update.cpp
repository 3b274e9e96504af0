#include "core/teaching/update.h"
#include "app/cli/command.h"
#include "app/cli/console.h"
#include "core/formats/formats.h"
#include "core/support/files.h"

namespace pollex::cli {
namespace {

class Update final : public Command {
public:
    [[nodiscard]] std::string name() const override { return "update"; }
    [[nodiscard]] std::string summary() const override { return "Carry a project's work over to its changed score"; }

    std::vector<Option> options() override
    {
        return {
            {"PROJECT", &m_project, "The work so far", true},
            {"SCORE", &m_score, "The changed score", true},
            {"-o,--output", &m_output, "A file, whose ending picks the format; only a project keeps everything", true},
        };
    }

    Status run() override
    {
        const Score project = loadScore(m_project);
        const Score changed = loadScore(m_score);
        const auto [score, lost] = naming(m_score, [&] { return updateFromScore(project, changed); });
        for (const std::string& item : lost)
            printWarning("there is no place for " + item);
        saveScore(m_output, score);
        return Status::Done;
    }

private:
    std::filesystem::path m_project;
    std::filesystem::path m_score;
    std::filesystem::path m_output;
};

} // namespace

std::unique_ptr<Command> updateCommand()
{
    return std::make_unique<Update>();
}

} // namespace pollex::cli
