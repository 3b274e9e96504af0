#include "app/cli/batch.h"
#include "core/formats/formats.h"
#include "core/formats/musicxml/write/words.h"

namespace pollex::cli {
namespace {

class Convert final : public Command {
public:
    [[nodiscard]] std::string name() const override { return "convert"; }
    [[nodiscard]] std::string summary() const override
    {
        return "Write a piece in another format, fingers as they are";
    }

    std::vector<Option> options() override
    {
        return m_import.withOptions({
            {"IN", &m_inputs, "Files, or folders of them", true},
            outputOption(m_output),
            endingOption(m_ending),
            subfoldersOption(m_subfolders),
            unfoldOption(m_unfold),
            wordsOption(m_words),
        });
    }

    Status run() override
    {
        const Paths files = listScores(m_inputs);
        const Destination destination(m_output, m_ending, files, m_subfolders ? m_inputs : Paths());
        return forEachScore(files, m_import.readOptions(), [&](std::size_t index, Score& score) {
            m_import.chooseVersion(files[index], score);
            m_import.setRhythm(files[index], score);
            m_import.separateHands(files[index], score);
            if (m_unfold)
                score = withRepeatsPlayed(score);
            if (m_words)
                score = withWordsInSource(score);
            destination.write(index, score);
        });
    }

private:
    Paths m_inputs;
    std::filesystem::path m_output;
    std::string m_ending;
    Import m_import;
    bool m_subfolders = false;
    bool m_unfold = false;
    bool m_words = false;
};

} // namespace

std::unique_ptr<Command> convertCommand()
{
    return std::make_unique<Convert>();
}

} // namespace pollex::cli
