#include "app/cli/command.h"
#include "app/cli/console.h"
#include "core/datasets.h"
#include "core/support/files.h"
#include "core/training/study/report.h"

namespace pollex::cli {
namespace {

class Reproduce final : public Command {
public:
    [[nodiscard]] std::string name() const override { return "reproduce"; }
    [[nodiscard]] std::string summary() const override { return "Run the paper's experiments and write a report"; }

    std::vector<Option> options() override
    {
        return {
            {"DIR", &m_folder, "Laid out as PIG is, or with the folders train and test; with --test, what to train on",
             true},
            {"-o,--output", &m_output, "The folder for report.html and the CSV files", true},
            {"--test", &m_test, "A folder of pieces to test on"},
            {"--samples", &m_samples, "Random training sets for each point of a learning curve; by default 100"},
            {"--epochs", &m_epochs, "Networks: how many passes over the pieces"},
            {"--seed", &m_seed, "The same seed gives the same report"},
        };
    }

    Status run() override
    {
        const Dataset dataset = loadDataset(m_folder, m_test, ProgressBar("Reading").progress());
        std::error_code ignored;
        std::filesystem::create_directories(m_output, ignored);
        requireWritable(m_output / "report.html");
        const Study study =
            runStudy(dataset.training, dataset.test,
                     {static_cast<std::size_t>(std::max(m_samples, 1)), m_epochs, static_cast<std::uint64_t>(m_seed)},
                     ProgressBar("Studying").progress());
        for (const auto& [file, text] : writeReport(study))
            writeFileAtomically(m_output / file, text);
        printResult((m_output / "report.html").string() + "\n");
        return Status::Done;
    }

private:
    std::filesystem::path m_folder;
    std::filesystem::path m_output;
    std::filesystem::path m_test;
    int m_samples = 100;
    int m_epochs = 0;
    int m_seed = 1;
};

} // namespace

std::unique_ptr<Command> reproduceCommand()
{
    return std::make_unique<Reproduce>();
}

} // namespace pollex::cli
