#include "app/cli/batch.h"
#include "app/cli/console.h"
#include "core/analysis/review.h"
#include "core/formats/formats.h"
#include "core/support/text.h"
#include "core/teaching/advice.h"
#include "core/teaching/stretches.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace pollex::cli {
namespace {

class Check final : public Command {
public:
    [[nodiscard]] std::string name() const override { return "check"; }
    [[nodiscard]] std::string summary() const override { return "List what no hand can play; exits 1 if there is any"; }

    std::vector<Option> options() override
    {
        return m_import.withOptions({
            {"IN", &m_inputs, "Files, or folders of them", true},
            handSizeOption(m_handSize),
            {"--pedal", &m_listPedalled, "Also list each note that is left to the pedal, on standard error"},
            {"--json", &m_json, "Print JSON"},
        });
    }

    Status run() override
    {
        const auto size = parseHandSize(m_handSize);
        const Paths files = listScores(m_inputs);
        std::vector<std::vector<nlohmann::ordered_json>> byFile(files.size());
        const Status status = forEachScore(files, m_import.readOptions(), [&](std::size_t index, Score& score) {
            m_import.chooseVersion(files[index], score);
            m_import.setRhythm(files[index], score);
            m_import.separateHands(files[index], score);
            if (countMarked(score.fingering) == 0)
                printWarning(
                    fmt::format("{}: it has no fingers, so only the notes are checked", files[index].string()));
            const std::vector<Note>& notes = score.piece.notes;
            const HandSize hand = size.value_or(score.settings.handSize);
            const Review result = review(score.piece, score.fingering, hand);
            tellOfPedal(files[index], score.piece, result.pedalled);
            for (const Stretch& stretch : findStretches(notes, score.fingering, hand))
                printNote(fmt::format("{}: {}: {}", files[index].string(),
                                      describePlace(score.piece, notes[stretch.note].beat()),
                                      explain(stretch, notes, score.fingering)));
            for (const Finding& finding : result.findings) {
                const Note& note = notes[finding.note];
                byFile[index].push_back({{"file", files[index].string()},
                                         {"place", describePlace(score.piece, note.beat())},
                                         {"time", note.onset},
                                         {"hand", nameOf(note.hand)},
                                         {"kind", nameOf(finding.fault)},
                                         {"pitches", {notes[finding.earlier].pitch.name(), note.pitch.name()}},
                                         {"reason", explain(finding, notes, score.fingering)},
                                         {"advice", adviceOn(finding, notes, hand)}});
            }
        });

        auto all = nlohmann::ordered_json::array();
        std::string text;
        for (const auto& findings : byFile) {
            for (const auto& finding : findings) {
                const auto field = [&](const char* key) { return finding[key].get<std::string>(); };
                text += fmt::format("{}: {}: {}\n", field("file"), field("place"),
                                    trim(field("reason") + ' ' + field("advice")));
                all.push_back(finding);
            }
        }
        if (all.empty() && status == Status::Done)
            text = "Nothing unplayable.\n";
        printResult(m_json ? all.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n" : text);
        return all.empty() ? status : Status::Failed;
    }

private:
    void tellOfPedal(const std::filesystem::path& file, const Piece& piece,
                     std::span<const PedalledNote> pedalled) const
    {
        if (!m_listPedalled && !pedalled.empty())
            printNote(fmt::format("{}: the pedal holds {}; --pedal lists them", file.string(),
                                  counted(pedalled.size(), "note")));
        for (std::size_t n = 0; m_listPedalled && n < pedalled.size(); ++n)
            printNote(fmt::format("{}: {}: {}", file.string(),
                                  describePlace(piece, piece.notes[pedalled[n].note].beat()),
                                  explain(pedalled[n], piece.notes)));
    }
    Paths m_inputs;
    std::string m_handSize;
    Import m_import;
    bool m_json = false;
    bool m_listPedalled = false;
};

} // namespace

std::unique_ptr<Command> checkCommand()
{
    return std::make_unique<Check>();
}

} // namespace pollex::cli
