#pragma once

#include "core/training/study/study.h"

namespace pollex {

/// A result as rows of text, the first of which has the headings. Rates are in percent.
struct ResultTable {
    std::string name; ///< Of its CSV file.
    std::vector<std::vector<std::string>> rows;

    [[nodiscard]] std::string csv() const;
    [[nodiscard]] std::string html() const;

    /// In aligned columns.
    [[nodiscard]] std::string text() const;
};

[[nodiscard]] ResultTable comparisonTable(const Study& study);
[[nodiscard]] ResultTable piecesTable(const Study& study);
[[nodiscard]] ResultTable architectureTable(const Study& study);
[[nodiscard]] ResultTable curvesTable(const Study& study);
[[nodiscard]] ResultTable fitsTable(const Study& study);

/// The match rates among j players, the numbers of choices, and each player against the others.
[[nodiscard]] std::array<ResultTable, 3> agreementTables(std::span<const SubsetAgreement> subsets);

/// Adds a row with the four rates after the `first` cells.
void addRates(ResultTable& table, std::vector<std::string> first, const MatchRates& rates);

/// "none", "time", "reflection" or "both".
[[nodiscard]] std::string nameOf(Symmetries symmetries);

[[nodiscard]] std::string escapeHtml(std::string_view text);

} // namespace pollex
