#include "core/training/study/report.h"

#include "core/training/study/plot.h"
#include "core/training/study/tables.h"

#include <fmt/core.h>

#include <cmath>

namespace pollex {
namespace {

constexpr std::string_view opening = R"(<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><title>Piano fingering study</title>
<style>
body { font: 15px/1.5 system-ui, sans-serif; max-width: 52em; margin: 2em auto; padding: 0 1em; }
table { border-collapse: collapse; margin: 1em 0; font-variant-numeric: tabular-nums; }
th, td { padding: 0.15em 0.7em; text-align: right; border-bottom: 1px solid #8884; }
:is(th, td):first-child { text-align: left; }
</style>
<h1>Piano fingering study</h1>
)";

Plot comparisonPlot(const Study& study)
{
    Plot plot{"Method", "Mean match rate, with its standard error (%)", {}, {{"general"}, {"recombination"}}};
    std::vector<Study::Method> methods = study.methods;
    if (!study.human.empty())
        methods.push_back({"human", study.human});
    for (const auto& [name, rates] : methods) {
        const double x = plot.xTicks.emplace_back(double(plot.xTicks.size()), name).first;
        for (std::size_t index = 0; const auto measure : {&MatchRates::general, &MatchRates::recombination}) {
            std::vector<double> values;
            values.reserve(rates.size());
            for (const MatchRates& one : rates)
                values.push_back(100 * one.*measure);
            const Summary summary = summarise(values);
            plot.series[index].marks.push_back({x - 0.1 + 0.2 * double(index), summary.mean, summary.standardError});
            ++index;
        }
    }
    return plot;
}

Plot curvesPlot(const Study& study, std::size_t order)
{
    Plot plot{fmt::format("Fingered notes that the HMM of order {} is trained on", order), "General match rate (%)"};
    for (const double notes : study.curves.front().notes)
        plot.xTicks.emplace_back(std::log(notes), fmt::format("{:.0f}", notes));
    for (const Study::Curve& curve : study.curves) {
        if (curve.order != order)
            continue;
        Plot::Series& series = plot.series.emplace_back(Plot::Series{"symmetry: " + nameOf(curve.symmetries)});
        for (std::size_t point = 0; point < curve.notes.size(); ++point)
            series.marks.push_back({std::log(curve.notes[point]), 100 * curve.general[point]});
        for (int step = 0; curve.fit && step <= 40; ++step) {
            const double x = std::lerp(series.marks.front().x, series.marks.back().x, step / 40.0);
            series.line.push_back({x, 100 * (curve.fit->intercept + curve.fit->slope * std::exp(-x / 2))});
        }
    }
    return plot;
}

Plot agreementPlot(std::span<const SubsetAgreement> subsets)
{
    Plot plot{"Number of players; lines are power fits", "Notes on which all agree (%)"};
    for (const auto& [name, pieces, agreement] : subsets) {
        Plot::Series& series = plot.series.emplace_back(Plot::Series{name});
        const auto law = fitPowerLaw(agreement.amongPlayers);
        for (double players = 2; const double rate : agreement.amongPlayers) {
            series.marks.push_back({players, 100 * rate});
            if (law)
                series.line.push_back({players, 100 * law->at(players)});
            ++players;
        }
    }
    const std::vector<double>& all = subsets.back().agreement.amongPlayers;
    Plot::Series independent{"All, if independent"};
    for (std::size_t players = 2; players < all.size() + 2; ++players) {
        plot.xTicks.emplace_back(double(players), std::to_string(players));
        if (const auto rate = independentRate(all.front(), players))
            independent.line.push_back({double(players), 100 * *rate});
    }
    plot.series.push_back(independent);
    return plot;
}

} // namespace

std::map<std::string, std::string> writeReport(const Study& study)
{
    std::map<std::string, std::string> files;
    const auto include = [&](const ResultTable& table) {
        files[table.name + ".csv"] = table.csv();
        return table.html();
    };
    include(piecesTable(study));

    std::string html(opening);
    html += fmt::format(
        "<p>The experiments of Nakamura, Saito and Yoshii, <i>Statistical Learning and Estimation of Piano "
        "Fingering</i> "
        "(2020), run by Pollex with seed {}. The models learned from {} fingerings with {} fingered notes and were "
        "tested "
        "on {} other pieces. Rates are in percent, averaged over the test pieces.{}</p>\n",
        study.options.seed, study.trainingFingerings, study.trainingMarks, study.testPieces.size(),
        study.completed ? " The training pieces are only partly fingered, so the HMMs also count the fingers that this "
                          "study's CRF gives to the notes near each mark."
                        : "");
    html +=
        "<h2>The methods compared</h2>\n<p>The column “paper” has the printed values for the PIG dataset, and is "
        "comparable only if that is what was studied; for <code>rules</code> it covers 14 of the 30 test pieces. The "
        "HMMs have the paper's weights. The p-values are of paired, two-sided t-tests against <code>hmm3</code>.</p>\n";
    html += comparisonPlot(study).svg() + include(comparisonTable(study));
    html += "<h2>Pitch representation and chord rule</h2>\n<p>For the first-order HMM with α = 1.</p>\n" +
            include(architectureTable(study));
    html += fmt::format(
        "<h2>Learning curves</h2>\n<p>Each point but the last is the mean over {} random sets of pieces. The "
        "lines are fits of a − b/√N, so a is the rate expected from endless data.</p>\n",
        study.options.samples);
    html += curvesPlot(study, 1).svg() + curvesPlot(study, 2).svg() + include(fitsTable(study));
    include(curvesTable(study));

    html += "<h2>Agreement among players</h2>\n";
    if (study.agreement.empty()) {
        html += "<p>No piece has more than one fingering.</p>\n";
    } else {
        if (study.human.empty())
            html += "<p>No test piece has more than one fingering, so this is for the training pieces that do.</p>\n";
        html += agreementPlot(study.agreement).svg();
        for (const ResultTable& table : agreementTables(study.agreement))
            html += include(table);
    }
    files["report.html"] = html + "</html>\n";
    return files;
}

} // namespace pollex
