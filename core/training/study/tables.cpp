#include "core/training/study/tables.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace pollex {
namespace {

using Printed = std::array<double, 4>;

constexpr std::array measures{std::pair("general", &MatchRates::general), std::pair("highest", &MatchRates::highest),
                              std::pair("soft", &MatchRates::soft),
                              std::pair("recombination", &MatchRates::recombination)};

std::string percent(std::optional<double> share)
{
    return share ? fmt::format("{:.2f}", 100 * *share) : "";
}

/// The paper's Table 2, and for `rules` its Table 4, which covers 14 of the 30 pieces.
std::string printedRate(const std::string& method, std::size_t measure)
{
    static const std::map<std::string, Printed> printed{
        {"hmm1", {61.7, 68.3, 82.8, 74.0}},  {"hmm2", {64.3, 70.8, 85.3, 77.6}}, {"hmm3", {64.5, 71.0, 85.5, 77.8}},
        {"chord", {61.2, 67.7, 81.7, 73.8}}, {"ff", {61.5, 66.2, 82.5, 69.5}},   {"lstm", {61.3, 66.1, 82.8, 69.5}},
        {"rules", {56.7, 62.4, 78.2, 67.5}}, {"human", {71.4, 79.1, 90.8, 84.3}}};
    return printed.contains(method) ? fmt::format("{:.1f}", printed.at(method)[measure]) : "";
}

std::vector<double> column(std::span<const MatchRates> rates, double MatchRates::* measure)
{
    std::vector<double> values;
    for (const MatchRates& one : rates)
        values.push_back(one.*measure);
    return values;
}

std::string csvField(std::string_view text)
{
    // A spreadsheet would take a name that starts like a formula for one.
    const bool isFormula =
        text.find_first_of("=+@-") == 0 && text.find_first_not_of("0123456789.", 1) != std::string_view::npos;
    std::string field = isFormula ? "'" : "";
    for (const char c : text)
        field.append(c == '"' ? 2 : 1, c);
    return field.find_first_of(",\"\r\n") == std::string::npos ? field : '"' + field + '"';
}

} // namespace

std::string escapeHtml(std::string_view text)
{
    std::string escaped;
    for (const char& c : text)
        escaped += c == '&' ? "&amp;" : c == '<' ? "&lt;" : std::string_view(&c, 1);
    return escaped;
}

std::string ResultTable::csv() const
{
    std::string result;
    for (const auto& row : rows)
        for (const std::string& cell : row)
            result += csvField(cell) + (&cell == &row.back() ? '\n' : ',');
    return result;
}

std::string ResultTable::html() const
{
    std::string result = "<table>\n";
    for (const auto& row : rows) {
        result += "<tr>";
        for (const std::string& cell : row)
            result += fmt::format("<{0}>{1}</{0}>", &row == &rows.front() ? "th" : "td", escapeHtml(cell));
        result += "</tr>\n";
    }
    return result + "</table>\n";
}

std::string ResultTable::text() const
{
    std::vector<std::size_t> widths(rows.front().size());
    for (const auto& row : rows)
        for (std::size_t place = 0; place < row.size(); ++place)
            widths[place] = std::max(widths[place], row[place].size());
    std::string result;
    for (const auto& row : rows)
        for (std::size_t place = 0; place < row.size(); ++place)
            result += place == 0
                          ? fmt::format("{:<{}}", row[place], widths[place])
                          : fmt::format("  {:>{}}{}", row[place], widths[place], place + 1 == row.size() ? "\n" : "");
    return result;
}

std::string nameOf(Symmetries symmetries)
{
    return std::array{"none", "time", "reflection",
                      "both"}[(symmetries.timeInversion ? 1U : 0U) + (symmetries.reflection ? 2U : 0U)];
}

void addRates(ResultTable& table, std::vector<std::string> first, const MatchRates& rates)
{
    for (const auto& [name, measure] : measures)
        first.push_back(percent(rates.*measure));
    table.rows.push_back(std::move(first));
}

ResultTable comparisonTable(const Study& study)
{
    ResultTable table{
        "comparison",
        {{"measure", "method", "mean", "standard error", "paper", "minus hmm3", "its standard error", "p"}}};
    const Study::Method& baseline = *std::ranges::find(study.methods, "hmm3", &Study::Method::name);
    for (std::size_t place = 0; const auto& [measureName, measure] : measures) {
        const auto addRow = [&](const std::string& method,
                                std::span<const MatchRates> rates) -> std::vector<std::string>& {
            const Summary summary = summarise(column(rates, measure));
            return table.rows.emplace_back(std::vector<std::string>{measureName, method, percent(summary.mean),
                                                                    percent(summary.standardError),
                                                                    printedRate(method, place), "", "", ""});
        };
        for (const auto& [method, rates] : study.methods) {
            std::vector<std::string>& row = addRow(method, rates);
            if (method == baseline.name)
                continue;
            const auto [difference, p] = pairedTest(column(rates, measure), column(baseline.rates, measure));
            row[5] = percent(difference.mean);
            row[6] = percent(difference.standardError);
            row[7] = p < 1e-6 ? "<0.000001" : fmt::format("{:.6f}", p);
        }
        if (!study.human.empty())
            addRow("human", study.human);
        ++place;
    }
    return table;
}

ResultTable piecesTable(const Study& study)
{
    ResultTable table{"pieces", {{"piece", "method", "general", "highest", "soft", "recombination"}}};
    for (std::size_t piece = 0; piece < study.testPieces.size(); ++piece)
        for (const auto& [method, rates] : study.methods)
            addRates(table, {study.testPieces[piece], method}, rates[piece]);
    return table;
}

ResultTable architectureTable(const Study& study)
{
    constexpr std::array printed{"61.6 68.3 82.8 74.0", "61.4 67.9 82.6 74.0", "60.0 66.7 81.2 72.7",
                                 "59.5 66.2 80.6 72.2"};
    ResultTable table{"architecture",
                      {{"pitches", "chord rule", "general", "highest", "soft", "recombination", "paper"}}};
    for (const auto& [pitches, chordRule, rates] : study.architectures) {
        const bool lattice = pitches == PitchRepresentation::Lattice;
        addRates(table, {lattice ? "lattice" : "integral", chordRule ? "on" : "off"}, rates);
        table.rows.back().emplace_back(printed[(chordRule ? 0U : 2U) + (lattice ? 0U : 1U)]);
    }
    return table;
}

ResultTable curvesTable(const Study& study)
{
    ResultTable table{"learning-curves", {{"order", "symmetry", "notes", "general"}}};
    for (const Study::Curve& curve : study.curves)
        for (std::size_t point = 0; point < curve.notes.size(); ++point)
            table.rows.push_back({std::to_string(curve.order), nameOf(curve.symmetries),
                                  fmt::format("{:.0f}", curve.notes[point]), percent(curve.general[point])});
    return table;
}

ResultTable fitsTable(const Study& study)
{
    ResultTable table{"learning-fits", {{"order", "symmetry", "with all notes", "a", "b"}}};
    for (const Study::Curve& curve : study.curves)
        table.rows.push_back({std::to_string(curve.order), nameOf(curve.symmetries), percent(curve.general.back()),
                              curve.fit ? percent(curve.fit->intercept) : "",
                              curve.fit ? percent(-curve.fit->slope) : ""});
    return table;
}

std::array<ResultTable, 3> agreementTables(std::span<const SubsetAgreement> subsets)
{
    ResultTable groups{"agreement", {{"subset", "players", "match rate", "power fit", "exponent", "if independent"}}};
    ResultTable choices{"choices", {{"subset", "choices", "notes", "note pairs"}}};
    ResultTable human{"human", {{"each against the others", "general", "highest", "soft", "recombination"}}};
    for (const auto& [subset, pieces, agreement] : subsets) {
        const auto law = fitPowerLaw(agreement.amongPlayers);
        for (std::size_t players = 2; const double rate : agreement.amongPlayers) {
            groups.rows.push_back({subset, std::to_string(players), percent(rate),
                                   law ? percent(law->at(double(players))) : "",
                                   law ? fmt::format("{:.3f}", law->exponent) : "",
                                   percent(independentRate(agreement.amongPlayers.front(), players))});
            ++players;
        }
        for (std::size_t place = 0; place < std::max(agreement.noteChoices.size(), agreement.pairChoices.size());
             ++place) {
            const auto at = [&](const std::vector<double>& shares) {
                return percent(place < shares.size() ? shares[place] : 0);
            };
            choices.rows.push_back(
                {subset, std::to_string(place + 1), at(agreement.noteChoices), at(agreement.pairChoices)});
        }
        addRates(human, {fmt::format("{} ({} {})", subset, pieces, pieces == 1 ? "piece" : "pieces")},
                 humanRates(agreement));
    }
    return {groups, choices, human};
}

} // namespace pollex
