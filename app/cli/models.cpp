#include "app/cli/batch.h"
#include "app/cli/command.h"
#include "app/cli/console.h"
#include "core/library.h"
#include "core/models/model_list.h"
#include "core/support/text.h"
#include "core/training/accuracy.h"
#include "core/training/awkwardness.h"
#include "core/training/digit_training.h"
#include "core/training/hands_training.h"

#include <algorithm>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace pollex::cli {
namespace {

std::string columnsOf(const AwkwardnessCounts& counts)
{
    std::vector<std::string> cells;
    cells.reserve(counts.kinds.size());
    for (const auto [places, chances] : counts.kinds)
        cells.push_back(fmt::format("{} of {}", places, chances));
    return fmt::format("{:7} {:>16} {:>16} {:>18} {:>18}", counts.notes, cells[0], cells[1], cells[2], cells[3]);
}

nlohmann::ordered_json jsonOf(const AwkwardnessCounts& counts)
{
    nlohmann::ordered_json json{{"notes", counts.notes}};
    for (std::size_t kind = 0; kind < counts.kinds.size(); ++kind)
        json[std::string(awkwardnessNames[kind])] = {{"places", counts.kinds[kind].places},
                                                     {"chances", counts.kinds[kind].chances}};
    return json;
}

std::size_t countChanged(const Corpus& before, const Corpus& after)
{
    std::size_t changed = 0;
    for (std::size_t piece = 0; piece < before.size(); ++piece)
        for (std::size_t note = 0; note < before[piece].fingering.size(); ++note)
            changed += before[piece].fingering[note] != after[piece].fingering[note] ? 1 : 0;
    return changed;
}

class Models final : public Command {
public:
    [[nodiscard]] std::string name() const override { return "models"; }
    [[nodiscard]] std::string summary() const override { return "List the bundled models, or measure any models"; }

    std::vector<Option> options() override
    {
        return {
            {"MODELS", &m_models, "Bundled names or model files; by default all bundled models"},
            {"--measure", &m_pieces, "Measure on the marks of these files or folders"},
            {"--hands", &m_hands, "Measure the hand separator instead: the bundled one, or the file in MODELS"},
            {"--essential", &m_essential, "Measure instead which fingers are chosen for print, at each density"},
            {"--replace", &m_replace, "Only count the awkward places, for which the pieces need no fingers"},
            {"--hand-size", &m_handSize, "The size for which the awkward places are counted"},
            preferOption(m_preferences),
            {"--json", &m_json, "Print JSON"},
        };
    }

    Status run() override
    {
        if (m_hands)
            return measureHands();
        if (m_essential)
            return measureEssentials();
        if (m_models.empty())
            for (const BundledModel& model : bundledModels())
                m_models.emplace_back(model.name);
        auto rows = nlohmann::ordered_json::array();
        if (m_pieces.empty())
            for (const std::filesystem::path& model : m_models)
                rows.push_back(describe(model.string()));
        else
            rows = measureModels();
        if (m_json)
            printResult(rows.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n");
        return Status::Done;
    }

private:
    [[nodiscard]] Model modelNamed(const std::string& name) const
    {
        return withPreferences(loadModel(name), m_preferences);
    }

    [[nodiscard]] nlohmann::ordered_json measureModels() const
    {
        const HandSize size = parseHandSize(m_handSize).value_or(HandSize());
        const Corpus corpus = m_replace ? loadCorpus(m_pieces, [](const Error& error) { printWarning(error.what()); })
                                        : loadCorpus(m_pieces);
        if (!m_replace)
            requireMarks(corpus);
        if (!m_replace && !m_json)
            printResult("  marks  matched  with pins  calibration error  faults  corrected  inconsistent  model\n");

        auto rows = nlohmann::ordered_json::array();
        std::string table = "  notes     hops in runs    hops in lines  refingered chords   1-3 on lone bass  "
                            "inconsistent  fingers of\n";
        const AwkwardnessCounts ofEditions = countAwkwardness(corpus);
        for (const std::filesystem::path& name : m_models) {
            auto row = m_replace ? nlohmann::ordered_json{{"name", name.string()}} : measure(name.string(), corpus);
            const Corpus estimates = withEstimates(corpus, modelNamed(name.string()), size);
            const AwkwardnessCounts counts = countAwkwardness(estimates);
            const double inconsistent = shareInconsistent(estimates);
            table += fmt::format("{} {:12.2f}%  {}\n", columnsOf(counts), 100 * inconsistent, name.string());
            row.emplace("inconsistent", inconsistent);
            row["awkward"] = jsonOf(counts);
            row["awkwardInEditions"] = jsonOf(ofEditions);
            if (!m_preferences.empty()) {
                const std::size_t changed =
                    countChanged(withEstimates(corpus, loadModel(name.string()), size), estimates);
                row["changedByPreferences"] = changed;
                printNote(fmt::format("--prefer changes {} of {}", counted(changed, "finger"), name.string()));
            }
            rows.push_back(std::move(row));
        }
        if (!m_json)
            printResult(
                fmt::format("{}{}{} {:13}  the editions\n", m_replace ? "" : "\n", table, columnsOf(ofEditions), ""));
        return rows;
    }

    [[nodiscard]] Status measureEssentials() const
    {
        if (m_pieces.empty())
            throw UsageError("--essential needs --measure");
        const Model model =
            modelNamed(m_models.empty() ? std::string(bundledModels().front().name) : m_models.front().string());
        const Corpus corpus = loadCorpus(m_pieces);
        nlohmann::ordered_json json;
        std::string text = "          printed     F1  given back  misread notes  other notes\n";
        for (std::size_t place = 0; place < densityNames.size(); ++place) {
            const auto [printed, f1, restored, helped, needless] =
                measureDigits(model, corpus, static_cast<Density>(place));
            json[std::string(densityNames[place])] = {
                {"printed", printed}, {"f1", f1}, {"restored", restored}, {"helped", helped}, {"needless", needless}};
            text += fmt::format("{:<8} {:7.1f}% {:6.1f} {:10.1f}% {:13.1f}% {:11.1f}%\n", densityNames[place],
                                100 * printed, 100 * f1, 100 * restored, 100 * helped, 100 * needless);
        }
        printResult(m_json ? json.dump(2) + "\n" : text);
        return Status::Done;
    }

    [[nodiscard]] Status measureHands() const
    {
        if (m_pieces.empty())
            throw UsageError("--hands needs --measure");
        const HandSeparator separator = loadSeparator(m_models.empty() ? "" : m_models.front());
        const Corpus corpus = loadCorpus(m_pieces);
        nlohmann::ordered_json json;
        std::string text = "       as played  quantised\n";
        for (const auto& [name, form] :
             {std::pair("auto", HandSeparator::Form::Whole), {"live", HandSeparator::Form::Streaming}}) {
            const double played = handAccuracy(separator, corpus, form, false);
            const double quantised = handAccuracy(separator, corpus, form, true);
            json[name] = {{"played", played}, {"quantised", quantised}};
            text += fmt::format("{}   {:8.1f}%  {:8.1f}%\n", name, 100 * played, 100 * quantised);
        }
        printResult(m_json ? json.dump(2) + "\n" : text);
        return Status::Done;
    }

    [[nodiscard]] nlohmann::ordered_json describe(const std::string& name) const
    {
        const auto bundled = std::ranges::find(bundledModels(), name, &BundledModel::name);
        const bool isDefault = bundled == bundledModels().begin();
        const std::string summary = bundled != bundledModels().end()
                                        ? std::string(bundled->summary)
                                        : fmt::format("A model of the kind {}", loadModel(name)->kind());
        if (!m_json)
            printResult(fmt::format("{:<6} {}{}\n", name, summary, isDefault ? " (default)" : ""));
        return {{"name", name}, {"summary", summary}, {"default", isDefault}};
    }

    [[nodiscard]] nlohmann::ordered_json measure(const std::string& name, const Corpus& corpus) const
    {
        const Accuracy accuracy = measureAccuracy(modelNamed(name), corpus);
        if (!m_json)
            printResult(fmt::format("{:7}  {:6.1f}%  {:8.1f}%  {:16.1f}%  {:6}  {:8.1f}%  {:11.2f}%  {}\n",
                                    accuracy.marks, 100 * accuracy.matched, 100 * accuracy.matchedWithPins,
                                    100 * accuracy.calibrationError, accuracy.faults, 100 * accuracy.corrected,
                                    100 * accuracy.inconsistent, name));
        return {{"name", name},
                {"marks", accuracy.marks},
                {"matched", accuracy.matched},
                {"matchedWithPins", accuracy.matchedWithPins},
                {"calibrationError", accuracy.calibrationError},
                {"faults", accuracy.faults},
                {"corrected", accuracy.corrected},
                {"inconsistent", accuracy.inconsistent}};
    }

    Paths m_models;
    Paths m_pieces;
    std::string m_handSize;
    std::string m_preferences;
    bool m_replace = false;
    bool m_hands = false;
    bool m_essential = false;
    bool m_json = false;
};

} // namespace

std::unique_ptr<Command> modelsCommand()
{
    return std::make_unique<Models>();
}

} // namespace pollex::cli
