#include "app/cli/console.h"
#include "app/cli/training_options.h"
#include "core/models/model_list.h"
#include "core/support/files.h"
#include "core/training/hands_training.h"

namespace pollex::cli {
namespace {

class Train final : public Command {
public:
    [[nodiscard]] std::string name() const override { return "train"; }
    [[nodiscard]] std::string summary() const override { return "Fit a model to fully or partly fingered pieces"; }

    std::vector<Option> options() override
    {
        std::vector<std::string> kinds = trainableModels();
        kinds.emplace_back(HandSeparator::kind);
        return m_arguments.options(
            kinds, {{"--epochs", &m_arguments.training.epochs, "Networks: how many passes over the pieces"}});
    }

    Status run() override
    {
        m_arguments.load();
        const TrainingOptions& options = m_arguments.training;
        const ProgressBar bar("Training " + m_arguments.kind);
        writeFileAtomically(m_arguments.output,
                            m_arguments.kind == HandSeparator::kind
                                ? trainHands(m_arguments.corpus, options.epochs, options.seed, bar.progress()).write()
                                : writeModel(*train(m_arguments.kind, m_arguments.corpus, options, bar.progress())));
        return Status::Done;
    }

private:
    TrainingArguments m_arguments;
};

} // namespace

std::unique_ptr<Command> trainCommand()
{
    return std::make_unique<Train>();
}

} // namespace pollex::cli
