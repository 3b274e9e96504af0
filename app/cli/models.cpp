#include "app/cli/command.h"
#include "app/cli/console.h"
#include "core/library.h"
#include "core/models/model_list.h"
#include "core/training/accuracy.h"
#include "core/training/digit_training.h"
#include "core/training/hands_training.h"

#include <algorithm>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace pollex::cli {
namespace {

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
        const Corpus corpus = loadCorpus(m_pieces);
        if (!m_pieces.empty())
            requireMarks(corpus);
        if (!m_pieces.empty() && !m_json)
            printResult("  marks  matched  with pins  calibration error  faults  corrected  inconsistent  model\n");

        auto rows = nlohmann::ordered_json::array();
        for (const std::filesystem::path& model : m_models)
            rows.push_back(m_pieces.empty() ? describe(model.string()) : measure(model.string(), corpus));
        if (m_json)
            printResult(rows.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n");
        return Status::Done;
    }

private:
    [[nodiscard]] Status measureEssentials() const
    {
        if (m_pieces.empty())
            throw UsageError("--essential needs --measure");
        const Model model = loadModel(m_models.empty() ? bundledModels().front().name : m_models.front().string());
        const Corpus corpus = loadCorpus(m_pieces);
        nlohmann::ordered_json json;
        std::string text = "          printed     F1  given back\n";
        for (std::size_t place = 0; place < densityNames.size(); ++place) {
            const auto [printed, f1, restored] = measureDigits(model, corpus, static_cast<Density>(place));
            json[std::string(densityNames[place])] = {{"printed", printed}, {"f1", f1}, {"restored", restored}};
            text += fmt::format("{:<8} {:7.1f}% {:6.1f} {:10.1f}%\n", densityNames[place], 100 * printed, 100 * f1,
                                100 * restored);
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
        const Accuracy accuracy = measureAccuracy(loadModel(name), corpus);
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
