#include "core/models/hmm/tables.h"

#include "core/models/model_file.h"

#include <algorithm>
#include <cmath>

namespace pollex {

void checkTable(const Table& table, std::size_t size)
{
    requireInModel(table.size() == size, "a table has the wrong size");
    requireInModel(std::ranges::all_of(table, [](double value) { return value >= 0 && value <= 1; }),
                   "a probability is not between 0 and 1");
}

void checkWeights(std::span<const double> weights)
{
    requireInModel(std::ranges::all_of(weights, [](double weight) { return weight >= 0 && weight <= 100; }),
                   "a weight is not between 0 and 100");
}

double safeLog(double probability)
{
    return std::log(std::max(probability, 1e-30));
}

std::vector<PairScores> outputScores(const Table& output, double weight)
{
    std::vector<PairScores> scores(output.size() / fingerPairs);
    for (std::size_t interval = 0; interval < scores.size(); ++interval)
        for (std::size_t pair = 0; pair < fingerPairs; ++pair)
            scores[interval][pair] = weight * safeLog(output[pair * scores.size() + interval]);
    return scores;
}

} // namespace pollex
