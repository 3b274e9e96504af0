#include "app/cli/command.h"
#include "app/cli/console.h"
#include "core/analysis/match_rates.h"
#include "core/formats/formats.h"

#include <fmt/core.h>

namespace pollex::cli {
namespace {

class Evaluate final : public Command {
public:
    [[nodiscard]] std::string name() const override { return "evaluate"; }
    [[nodiscard]] std::string summary() const override { return "Give a fingering's match rates against references"; }

    std::vector<Option> options() override
    {
        return {
            {"ESTIMATE", &m_estimate, "The fingering to judge", true},
            {"REFERENCES", &m_references, "Other fingerings of the same piece", true},
            {"--json", &m_json, "Print JSON"},
        };
    }

    Status run() override
    {
        const Score estimate = loadScore(m_estimate);
        if (countMarked(estimate.fingering) == 0)
            throw Error(fmt::format("{}: it has no fingers to evaluate", m_estimate.string()));
        std::vector<Fingering> references;
        for (const std::filesystem::path& path : m_references)
            references.push_back(loadReference(path, estimate.piece).fingering);

        const auto [general, highest, soft, recombination] = matchRates(estimate.fingering, references).value();
        printResult(m_json ? fmt::format("{{\"general\": {}, \"highest\": {}, \"soft\": {}, \"recombination\": {}}}\n",
                                         general, highest, soft, recombination)
                           : fmt::format("general        {:.6f}\nhighest        {:.6f}\nsoft           {:.6f}\n"
                                         "recombination  {:.6f}\n",
                                         general, highest, soft, recombination));
        return Status::Done;
    }

private:
    std::filesystem::path m_estimate;
    Paths m_references;
    bool m_json = false;
};

} // namespace

std::unique_ptr<Command> evaluateCommand()
{
    return std::make_unique<Evaluate>();
}

} // namespace pollex::cli
