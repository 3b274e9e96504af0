#include "core/rhythm/metre_network.h"

#include <Eigen/Core>

#include <algorithm>
#include <cmath>

namespace pollex {
namespace {

/// Where a layer looks, besides at a moment itself.
struct Reach {
    enum Kind : std::uint8_t {
        Moments, ///< So many moments later.
        Ticks,
        Cycles, ///< At all that are a few times so many ticks earlier or later, and takes their mean.
    };

    Kind kind = Moments;
    std::array<int, 4> lags{};
};

constexpr std::array<Reach, 8> reaches{{{Reach::Moments, {-2, -1, 1, 2}},
                                        {Reach::Ticks, {-24, -12, 12, 24}},
                                        {Reach::Moments, {-6, -3, 3, 6}},
                                        {Reach::Cycles, {48, 72, 96, 192}},
                                        {Reach::Ticks, {-96, -48, 48, 96}},
                                        {Reach::Cycles, {24, 36, 96, 144}},
                                        {Reach::Ticks, {-72, -36, 36, 72}},
                                        {Reach::Moments, {-2, -1, 1, 2}}}};
constexpr int cyclesEachWay = 4;
constexpr Eigen::Index units = 32;
constexpr Eigen::Index taps = 5;
constexpr Eigen::Index cueRows = cuesOfAMoment;
constexpr Eigen::Index outputRows = question::outputs;

using Columns = Eigen::Map<Eigen::MatrixXf>;
using ConstColumns = Eigen::Map<const Eigen::MatrixXf>;

/// Where a matrix lies among the weights. Its last column is the bias.
struct Affine {
    Eigen::Index first = 0;
    Eigen::Index rows = 0;
    Eigen::Index inputs = 0;

    [[nodiscard]] constexpr Eigen::Index end() const { return first + rows * (inputs + 1); }

    [[nodiscard]] Eigen::MatrixXf apply(std::span<const float> weights, std::span<const float> input) const
    {
        const ConstColumns matrix(weights.data() + first, rows, inputs + 1);
        return (matrix.leftCols(inputs) * columnsOf(input)).colwise() + matrix.col(inputs);
    }

    void addGradient(const Eigen::MatrixXf& ofOutput, std::span<const float> input, std::span<float> gradient) const
    {
        Columns sums(gradient.data() + first, rows, inputs + 1);
        sums.leftCols(inputs).noalias() += ofOutput * columnsOf(input).transpose();
        sums.col(inputs) += ofOutput.rowwise().sum();
    }

    /// The gradient of the input.
    [[nodiscard]] Eigen::MatrixXf back(const Eigen::MatrixXf& ofOutput, std::span<const float> weights) const
    {
        return ConstColumns(weights.data() + first, rows, inputs).transpose() * ofOutput;
    }

    [[nodiscard]] ConstColumns columnsOf(std::span<const float> input) const
    {
        return {input.data(), inputs, std::ssize(input) / inputs};
    }
};

constexpr Affine firstAffine{0, units, cueRows};
constexpr Affine lastAffine{firstAffine.end(), outputRows, units};

constexpr Affine affineOf(std::size_t layer)
{
    return {lastAffine.end() + Eigen::Index(layer) * units * (taps * units + 1), units, taps * units};
}

/// For each moment the share that each of its cycles has in their mean. Near the ends there are fewer.
std::vector<float> sharesOfCycles(std::span<const Moment> moments, int lag)
{
    std::vector<float> shares;
    shares.reserve(moments.size());
    for (const Moment& moment : moments)
        shares.push_back(1.0F / float(1 + std::min((moment.tick - moments.front().tick) / lag, cyclesEachWay) +
                                      std::min((moments.back().tick - moment.tick) / lag, cyclesEachWay)));
    return shares;
}

/// Calls `link` with a tap's first row, a moment, another that the tap reads for it, and the share that it takes.
void forEachLink(std::span<const Moment> moments, const Reach& reach, const auto& link)
{
    const int count = int(moments.size());
    const auto linkMoments = [&](Eigen::Index row, int lag) {
        for (int n = std::max(-lag, 0); n < std::min(count - lag, count); ++n)
            link(row, n, n + lag, 1);
    };
    const auto linkTicks = [&](Eigen::Index row, int lag, std::span<const float> shares) {
        const std::vector<int> sources = momentsAfter(moments, lag);
        for (std::size_t n = 0; n < sources.size(); ++n)
            if (sources[n] >= 0)
                link(row, int(n), sources[n], shares.empty() ? 1 : shares[n]);
    };
    linkMoments(0, 0);
    for (Eigen::Index row = units; const int lag : reach.lags) {
        if (reach.kind == Reach::Moments) {
            linkMoments(row, lag);
        } else if (reach.kind == Reach::Ticks) {
            linkTicks(row, lag, {});
        } else {
            const std::vector<float> shares = sharesOfCycles(moments, lag);
            for (int cycle = -cyclesEachWay; cycle <= cyclesEachWay; ++cycle)
                linkTicks(row, cycle * lag, shares);
        }
        row += units;
    }
}

std::size_t lengthAnswer(IndexRange range, double ticks, double shortest)
{
    const double sixths = std::floor(6 * std::log2(ticks / shortest) + 0.25);
    return range.first + std::size_t(std::clamp(sixths, 0.0, double(range.size() - 1)));
}

} // namespace

std::vector<std::size_t> question::answersFor(const Barring& barring)
{
    std::vector answers{lengthAnswer(barLength, barring.barTicks() / barring.scale, 16),
                        lengthAnswer(beatLength, barring.beatTicks() / barring.scale, 8)};
    if (const auto* common = std::ranges::find(commonMetres, barring.metre); common != commonMetres.end())
        answers.push_back(metre.first + std::size_t(common - commonMetres.begin()));
    return answers;
}

Answers Answers::within(IndexRange range) const
{
    const auto part = std::span(values).subspan(range.first * question::outputs, range.size() * question::outputs);
    return {{part.begin(), part.end()}};
}

std::size_t MetreNetwork::weightCount()
{
    return std::size_t(affineOf(reaches.size() - 1).end());
}

MetreNetwork::MetreNetwork(std::span<const float> weights, std::span<const Moment> moments, std::span<const float> cues,
                           bool learns)
    : m_weights(weights), m_moments(moments), m_cues(cues), m_last(moments.size() * units),
      m_answers{std::vector<float>(moments.size() * question::outputs)}
{
    const Eigen::Index count = std::ssize(moments);
    Eigen::MatrixXf hidden = firstAffine.apply(weights, cues);
    for (std::size_t index = 0; index < reaches.size(); ++index) {
        std::vector<float> input(std::size_t(taps * units * count));
        Columns taken(input.data(), taps * units, count);
        forEachLink(moments, reaches[index], [&](Eigen::Index row, int moment, int source, float share) {
            taken.col(moment).segment<units>(row) += share * hidden.col(source).cwiseMax(0.0F);
        });
        hidden += affineOf(index).apply(weights, input);
        if (learns)
            m_inputs.push_back(std::move(input));
    }
    Columns(m_last.data(), units, count) = hidden.cwiseMax(0.0F);
    Columns outputs(m_answers.values.data(), outputRows, count);
    outputs = lastAffine.apply(weights, m_last);
    for (Eigen::Index moment = 0; moment < count; ++moment) {
        for (const IndexRange range : question::all) {
            constexpr float unthinkable = -30;
            auto scores = outputs.col(moment).segment(Eigen::Index(range.first), Eigen::Index(range.size())).array();
            scores = (scores - scores.maxCoeff()).max(unthinkable);
            scores -= std::log(scores.exp().sum());
        }
    }
}

void MetreNetwork::addGradient(std::span<const float> ofOutputs, std::span<float> gradient) const
{
    const Eigen::MatrixXf slopes = ConstColumns(ofOutputs.data(), outputRows, std::ssize(ofOutputs) / outputRows);
    lastAffine.addGradient(slopes, m_last, gradient);
    // A layer's first tap is the moment itself, and so tells which units were active.
    const auto active = [](const auto& rectified) { return (rectified.array() > 0).template cast<float>(); };
    Eigen::MatrixXf ofHidden = lastAffine.back(slopes, m_weights).array() * active(lastAffine.columnsOf(m_last));
    for (std::size_t index = m_inputs.size(); index-- > 0;) {
        const Affine affine = affineOf(index);
        affine.addGradient(ofHidden, m_inputs[index], gradient);
        const Eigen::MatrixXf ofTaken = affine.back(ofHidden, m_weights);
        Eigen::MatrixXf ofRectified = Eigen::MatrixXf::Zero(units, ofHidden.cols());
        forEachLink(m_moments, reaches[index], [&](Eigen::Index row, int moment, int source, float share) {
            ofRectified.col(source) += share * ofTaken.col(moment).segment<units>(row);
        });
        ofHidden.array() += ofRectified.array() * active(affine.columnsOf(m_inputs[index]).topRows(units));
    }
    firstAffine.addGradient(ofHidden, m_cues, gradient);
}

} // namespace pollex
