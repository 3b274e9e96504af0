#include "app/cli/console.h"
#include "app/cli/training_options.h"
#include "core/models/model_list.h"
#include "core/support/files.h"
#include "core/training/tuning.h"

#include <fmt/core.h>

namespace pollex::cli {
namespace {

class Tune final : public Command {
public:
    [[nodiscard]] std::string name() const override { return "tune"; }
    [[nodiscard]] std::string summary() const override
    {
        return "Train an HMM and optimise its weights on pieces set aside";
    }

    std::vector<Option> options() override
    {
        return m_arguments.options(
            {"hmm2", "hmm1", "hmm3", "chord"},
            {{"--iterations", &m_iterations, "How many sets of weights to try; by default 200"}});
    }

    Status run() override
    {
        m_arguments.load();
        const Tuning result =
            tune(m_arguments.kind, m_arguments.corpus, m_arguments.training, static_cast<std::size_t>(m_iterations),
                 ProgressBar("Tuning " + m_arguments.kind).progress());
        writeFileAtomically(m_arguments.output, writeModel(*result.model));
        std::string text = fmt::format("Marks matched in the {} files set aside: {:.1f}% at the start, {:.1f}% with\n",
                                       result.piecesSetAside, 100 * result.before, 100 * result.after);
        for (const auto& [weight, value] : result.weights)
            text += fmt::format("{:<8} {}\n", weight, value);
        printResult(text);
        return Status::Done;
    }

private:
    TrainingArguments m_arguments;
    int m_iterations = 200;
};

} // namespace

std::unique_ptr<Command> tuneCommand()
{
    return std::make_unique<Tune>();
}

} // namespace pollex::cli
