#include "app/cli/batch.h"
#include "app/cli/console.h"
#include "app/cli/explanation.h"
#include "core/formats/musicxml/write/words.h"
#include "core/library.h"
#include "core/models/model_list.h"
#include "core/teaching/essentials.h"

#include <algorithm>
#include <future>

namespace pollex::cli {
namespace {

class Estimate final : public Command {
public:
    [[nodiscard]] std::string name() const override { return "estimate"; }
    [[nodiscard]] std::string summary() const override { return "Give every note a finger, keeping those it has"; }

    std::vector<Option> options() override
    {
        return m_import.withOptions({
            {"IN", &m_inputs, "Files, or folders of them", true},
            outputOption(m_output),
            endingOption(m_ending),
            subfoldersOption(m_subfolders),
            unfoldOption(m_unfold),
            wordsOption(m_words),
            {"--model", &m_model, "A bundled name, a model file or one of the authors' param_*.txt"},
            {"--replace", &m_replace, "Ignore the fingers in the input"},
            {"--essential", &m_essential, "Write only the fingers that an edition would print"},
            {"--density",
             &m_density,
             "Write only some fingers: as for a beginner, as an edition (--essential), or few",
             false,
             {densityNames.begin(), densityNames.end()}},
            handSizeOption(m_handSize),
            preferOption(m_preferences),
            {"--explain", &m_explain,
             "Print a table of each note's probabilities, its reason and the terms that decided"},
        });
    }

    Status run() override
    {
        const auto size = parseHandSize(m_handSize);
        const Paths files = listScores(m_inputs);
        if (m_explain && files.size() != 1)
            throw UsageError("--explain takes one piece");
        const Destination destination(m_output, m_ending, files, m_subfolders ? m_inputs : Paths());
        // A lone piece is read while the model is. A batch waits, so that a bad model is told only once.
        const std::shared_future<Model> model =
            std::async(std::launch::async, [this] { return withPreferences(loadModel(m_model), m_preferences); });
        if (files.size() != 1)
            std::ignore = model.get();
        return forEachScore(files, m_import.readOptions(), [&](std::size_t index, Score& score) {
            m_import.chooseVersion(files[index], score);
            m_import.setRhythm(files[index], score);
            if (m_replace)
                std::ranges::fill(score.fingering, Touch());
            m_import.separateHands(files[index], score);
            score.settings.model = portableChoice(m_model);
            score.settings.handSize = size.value_or(score.settings.handSize);

            const std::vector<Pin> pins = score.pins();
            const auto suggester = Suggester::of(model.get(), score.piece, score.settings.handSize);
            score.setWorking(suggester.complete(pins), pins);
            if (m_explain)
                printResult(explainFingers(suggester, score));
            if (m_essential || !m_density.empty())
                score.fingering = essentialFingers(suggester, score.piece.notes, score.fingering, density());
            if (m_unfold)
                score = withRepeatsPlayed(score);
            if (m_words)
                score = withWordsInSource(score);
            if (!m_explain || !m_output.empty())
                destination.write(index, score);
        });
    }

private:
    [[nodiscard]] Density density() const
    {
        return m_density.empty()
                   ? Density::Edition
                   : static_cast<Density>(std::ranges::find(densityNames, m_density) - densityNames.begin());
    }
    Paths m_inputs;
    std::filesystem::path m_output;
    std::string m_model{bundledModels().front().name};
    std::string m_ending;
    std::string m_handSize;
    std::string m_density;
    std::string m_preferences;
    Import m_import;
    bool m_subfolders = false;
    bool m_unfold = false;
    bool m_words = false;
    bool m_replace = false;
    bool m_essential = false;
    bool m_explain = false;
};

} // namespace

std::unique_ptr<Command> estimateCommand()
{
    return std::make_unique<Estimate>();
}

} // namespace pollex::cli
