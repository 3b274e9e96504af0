#include "app/cli/console.h"
#include "app/cli/training_options.h"
#include "core/library.h"
#include "core/models/model_list.h"
#include "core/support/files.h"
#include "core/training/digit_training.h"
#include "core/training/hands_training.h"
#include "core/training/rhythm/rhythm_training.h"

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
        kinds.emplace_back(DigitChooser::kind);
        kinds.emplace_back(RhythmModel::kind);
        return m_arguments.options(
            kinds, {{"--epochs", &m_arguments.training.epochs, "Networks: how many passes over the pieces"}});
    }

    Status run() override
    {
        m_arguments.load();

        const ProgressBar bar("Training " + m_arguments.kind);
        writeFileAtomically(m_arguments.output, modelFile(bar.progress()));
        return Status::Done;
    }

private:
    [[nodiscard]] std::string modelFile(const Progress& progress) const
    {
        const Corpus& corpus = m_arguments.corpus;
        const TrainingOptions& options = m_arguments.training;
        if (m_arguments.kind == HandSeparator::kind)
            return trainHands(corpus, options.epochs, options.seed, progress).write();
        if (m_arguments.kind == RhythmModel::kind)
            return trainRhythm(corpus, options.seed, progress).write();
        if (m_arguments.kind == DigitChooser::kind)
            return trainDigitChooser(corpus, options.completer ? options.completer : loadModel("crf"), options.epochs,
                                     options.seed, progress)
                .write();
        return writeModel(*train(m_arguments.kind, corpus, options, progress));
    }
    TrainingArguments m_arguments;
};

} // namespace

std::unique_ptr<Command> trainCommand()
{
    return std::make_unique<Train>();
}

} // namespace pollex::cli
