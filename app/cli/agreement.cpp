#include "app/cli/command.h"
#include "app/cli/console.h"
#include "core/datasets.h"
#include "core/formats/formats.h"
#include "core/training/study/tables.h"

#include <nlohmann/json.hpp>

namespace pollex::cli {
namespace {

class AgreementStudy final : public Command {
public:
    [[nodiscard]] std::string name() const override { return "agreement"; }
    [[nodiscard]] std::string summary() const override
    {
        return "Measure how far several fingerings of the same pieces agree";
    }

    std::vector<Option> options() override
    {
        return {
            {"FINGERINGS", &m_inputs, "Fingerings of one piece, or folders with several of each piece", true},
            {"--json", &m_json, "Print JSON"},
        };
    }

    Status run() override
    {
        const std::vector<AnnotatedPiece> pieces = load();
        const std::vector<SubsetAgreement> subsets = agreementBySubset(pieces);
        if (subsets.empty())
            throw Error("no piece has two fingerings that mark the same notes");

        auto tables = agreementTables(pieces.size() == 1 ? std::span(subsets).last(1) : subsets);
        auto players = nlohmann::ordered_json::array();
        for (const AnnotatedPiece& piece : pieces) {
            const auto agreement = measureAgreement(piece.fingerings);
            for (std::size_t player = 0; agreement && player < piece.players.size(); ++player) {
                if (const auto& rates = agreement->players[player]) {
                    players.push_back({{"name", piece.players[player]}, {"rates", toJson(*rates)}});
                    if (pieces.size() == 1)
                        addRates(tables.back(), {piece.players[player]}, *rates);
                }
            }
        }
        nlohmann::ordered_json json{{"subsets", nlohmann::ordered_json::array()}, {"players", players}};
        for (const SubsetAgreement& subset : subsets)
            json["subsets"].push_back(toJson(subset));
        printResult(m_json ? json.dump(2) + "\n"
                           : tables[0].text() + "\n" + tables[1].text() + "\n" + tables[2].text());
        return Status::Done;
    }

private:
    /// Files that are named one by one may be of one piece although their timing differs.
    [[nodiscard]] std::vector<AnnotatedPiece> load() const
    {
        std::vector<AnnotatedPiece> pieces = loadAnnotated(m_inputs);
        if (pieces.size() < 2 || listScores(m_inputs) != m_inputs || !piecePrefix(m_inputs.front()).empty())
            return pieces;
        AnnotatedPiece piece{.piece = pieces.front().piece};
        for (const std::filesystem::path& file : m_inputs) {
            Reference reference = loadReference(file, piece.piece);
            piece.fingerings.push_back(std::move(reference.fingering));
            piece.players.push_back(reference.name);
        }
        return {piece};
    }

    [[nodiscard]] static nlohmann::ordered_json toJson(const MatchRates& rates)
    {
        return {{"general", rates.general},
                {"highest", rates.highest},
                {"soft", rates.soft},
                {"recombination", rates.recombination}};
    }

    [[nodiscard]] static nlohmann::ordered_json toJson(const SubsetAgreement& subset)
    {
        const Agreement& agreement = subset.agreement;
        nlohmann::ordered_json json{{"subset", subset.subset},
                                    {"pieces", subset.pieces},
                                    {"amongPlayers", agreement.amongPlayers},
                                    {"noteChoices", agreement.noteChoices},
                                    {"pairChoices", agreement.pairChoices},
                                    {"human", toJson(humanRates(agreement))}};
        if (const auto law = fitPowerLaw(agreement.amongPlayers))
            json["powerFit"] = {{"scale", law->scale}, {"exponent", law->exponent}};
        for (std::size_t players = 2; players < agreement.amongPlayers.size() + 2; ++players)
            if (const auto rate = independentRate(agreement.amongPlayers.front(), players))
                json["ifIndependent"].push_back(*rate);
        return json;
    }

    Paths m_inputs;
    bool m_json = false;
};

} // namespace

std::unique_ptr<Command> agreementCommand()
{
    return std::make_unique<AgreementStudy>();
}

} // namespace pollex::cli
