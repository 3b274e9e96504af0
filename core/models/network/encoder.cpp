#include "core/models/network/encoder.h"

#include "core/models/model_file.h"
#include "core/models/network/multiply.h"
#include "core/support/errors.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cstring>
#include <numeric>
#include <utility>

namespace pollex {
namespace {

/// One matrix of a layer, which reads the row `shift` away.
struct Tap {
    std::ptrdiff_t shift = 0;
    std::size_t weights = 0;
};

struct Layer {
    std::size_t columns = 0;
    std::size_t bias = 0;
    std::vector<Tap> taps;
};

/// Where each layer's weights lie, after the embedding. The last layer gives the outputs.
std::vector<Layer> layersOf(const Encoder& shape)
{
    std::vector<Layer> layers;
    std::size_t next = shape.features * shape.width;
    const auto add = [&](std::size_t columns, const std::vector<int>& shifts) {
        Layer& layer = layers.emplace_back(Layer{columns, std::exchange(next, next + columns), {}});
        for (const int shift : shifts)
            layer.taps.push_back({shift, std::exchange(next, next + shape.width * columns)});
    };
    for (const int stride : shape.strides)
        add(shape.width, stride == 0 ? std::vector{0} : std::vector{-stride, 0, shape.causal ? -2 * stride : stride});
    add(shape.outputs, {0});
    return layers;
}

/// The rows that a tap reads and writes.
struct TapRows {
    std::size_t source = 0;
    std::size_t target = 0;
    std::size_t rows = 0;

    TapRows(std::ptrdiff_t shift, std::size_t total)
    {
        const std::size_t distance = std::min(static_cast<std::size_t>(std::abs(shift)), total);
        (shift > 0 ? source : target) = distance;
        rows = total - distance;
    }
};

void addRow(float* __restrict sum, const float* __restrict row, std::size_t count)
{
    for (std::size_t n = 0; n < count; ++n)
        sum[n] += row[n];
}

/// The rectifier, with dropout.
void activate(std::span<const float> hidden, std::vector<float>& result, float gain, const Encoder::Dropout& dropout)
{
    result.resize(hidden.size());
    std::ranges::transform(hidden, result.begin(), [gain](float value) { return gain * std::max(value, 0.0F); });
    if (dropout.units == 0)
        return;
    const auto threshold = static_cast<std::uint8_t>(dropout.units * 256);
    std::array<std::uint8_t, columnBlock> draws{};
    for (std::size_t first = 0; first < result.size(); first += draws.size()) {
        for (std::size_t n = 0; n < draws.size(); n += 8) {
            const std::uint64_t bits = dropout.random->bits();
            std::memcpy(&draws[n], &bits, sizeof bits);
        }
        for (std::size_t n = 0; n < draws.size(); ++n)
            result[first + n] *= static_cast<float>(draws[n] >= threshold);
    }
}

} // namespace

std::size_t Encoder::weightCount() const
{
    return layersOf(*this).back().taps.back().weights + width * outputs;
}

std::size_t Encoder::reach() const
{
    return static_cast<std::size_t>(std::reduce(strides.begin(), strides.end())) * (causal ? 2 : 1);
}

std::vector<float> Encoder::initialWeights(Random& random) const
{
    std::vector<float> weights(weightCount());
    const auto fill = [&](std::size_t first, std::size_t count, double limit) {
        for (float& weight : std::span(weights).subspan(first, count))
            weight = static_cast<float>(random.uniform(-limit, limit));
    };
    fill(0, features * width, 0.05);
    for (const Layer& layer : layersOf(*this))
        for (const Tap& tap : layer.taps)
            fill(tap.weights, width * layer.columns, 1 / std::sqrt(static_cast<double>(width * layer.taps.size())));
    return weights;
}

void Encoder::forward(std::span<const float> weights, const FeatureRows& rows, Trace& trace, Dropout dropout) const
{
    trace.hidden.assign(rows.size() * width, 0);
    trace.kept.resize(dropout.random != nullptr ? rows.size() : 0);
    for (std::size_t row = 0; row < rows.size(); ++row) {
        std::span<const std::uint16_t> active = rows[row];
        if (dropout.random != nullptr) {
            trace.kept[row].assign(active.begin(), active.end());
            std::erase_if(trace.kept[row], [&](std::uint16_t) { return dropout.random->chance(dropout.features); });
            active = trace.kept[row];
        }
        addRows(&trace.hidden[row * width], weights.data(), active, width);
    }
    trace.featureGain = static_cast<float>(1 / (1 - dropout.features));
    if (dropout.features > 0)
        for (float& value : trace.hidden)
            value *= trace.featureGain;

    const std::vector<Layer> layers = layersOf(*this);
    trace.unitGain = static_cast<float>(1 / (1 - dropout.units));
    trace.activations.resize(layers.size());
    trace.output.assign(rows.size() * outputs, 0);
    for (std::size_t index = 0; index < layers.size(); ++index) {
        const Layer& layer = layers[index];
        std::vector<float>& input =
            trace.activations[dropout.random != nullptr ? index : 0]; // Only training looks back.
        activate(trace.hidden, input, trace.unitGain, dropout);
        float* sum = (index + 1 == layers.size() ? trace.output : trace.hidden).data();
        for (std::size_t row = 0; row < rows.size(); ++row)
            addRow(sum + row * layer.columns, &weights[layer.bias], layer.columns);
        for (const Tap& tap : layer.taps) {
            const TapRows overlap(tap.shift, rows.size());
            multiplyAddSparse(sum + overlap.target * layer.columns, input.data() + overlap.source * width,
                              &weights[tap.weights], overlap.rows, width, layer.columns);
        }
    }
}

void Encoder::run(std::span<const float> weights, std::size_t count,
                  const std::function<FeatureRows(IndexRange)>& describe,
                  const std::function<void(std::size_t, std::span<const float>)>& take, std::stop_token stop) const
{
    constexpr std::size_t blockRows = 512;
    Trace trace;
    for (std::size_t first = 0; first < count; first += blockRows) {
        throwIfStopped(stop);
        const std::size_t last = std::min(count, first + blockRows);
        const IndexRange padded{first - std::min(first, reach()), std::min(count, last + reach())};
        forward(weights, describe(padded), trace, {});
        for (std::size_t row = first; row < last; ++row)
            take(row, std::span(trace.output).subspan((row - padded.first) * outputs, outputs));
    }
}

std::vector<float> Encoder::transposed(std::span<const float> weights) const
{
    const std::size_t embedding = features * width;
    std::vector<float> turned(weightCount() - embedding);
    for (const Layer& layer : layersOf(*this))
        for (const Tap& tap : layer.taps)
            for (std::size_t row = 0; row < width; ++row)
                for (std::size_t column = 0; column < layer.columns; ++column)
                    turned[tap.weights - embedding + column * width + row] =
                        weights[tap.weights + row * layer.columns + column];
    return turned;
}

void Encoder::backward(std::span<const float> transposedWeights, const Trace& trace,
                       std::span<const float> outputGradient, std::span<float> gradient) const
{
    const std::size_t rows = trace.kept.size();
    const std::vector<Layer> layers = layersOf(*this);
    std::vector<float> byHidden(rows * width);
    std::vector<float> byInput(rows * width);
    for (std::size_t index = layers.size(); index-- > 0;) {
        const Layer& layer = layers[index];
        const std::vector<float>& input = trace.activations[index];
        const float* bySum = index + 1 == layers.size() ? outputGradient.data() : byHidden.data();
        for (std::size_t row = 0; row < rows; ++row)
            addRow(&gradient[layer.bias], bySum + row * layer.columns, layer.columns);
        std::ranges::fill(byInput, 0);
        for (const Tap& tap : layer.taps) {
            const TapRows overlap(tap.shift, rows);
            const float* byTarget = bySum + overlap.target * layer.columns;
            multiplyAdd(&gradient[tap.weights], {input.data() + overlap.source * width, 1, width}, byTarget, width,
                        overlap.rows, layer.columns);
            multiplyAdd(byInput.data() + overlap.source * width, {byTarget, layer.columns},
                        &transposedWeights[tap.weights - features * width], overlap.rows, layer.columns, width);
        }
        const float gain = trace.unitGain;
        for (std::size_t n = 0; n < byHidden.size(); ++n)
            byHidden[n] += gain * byInput[n] * static_cast<float>(input[n] > 0);
    }
    for (float& value : byHidden)
        value *= trace.featureGain;
    for (std::size_t row = 0; row < rows; ++row)
        for (const std::uint16_t feature : trace.kept[row])
            addRow(&gradient[feature * width], &byHidden[row * width], width);
}

nlohmann::json Encoder::toJson() const
{
    return {{"features", features}, {"width", width}, {"outputs", outputs}, {"strides", strides}, {"causal", causal}};
}

Encoder Encoder::fromJson(const nlohmann::json& json, std::size_t features, std::size_t outputs)
{
    Encoder shape{json.at("features"), json.at("width"), json.at("outputs"), json.at("strides"), json.at("causal")};
    requireInModel(shape.features == features && shape.outputs == outputs, "the network does not fit its features");
    requireInModel(shape.width > 0 && shape.width <= 1024 && shape.width % columnBlock == 0 &&
                       shape.strides.size() <= 32 &&
                       std::ranges::all_of(shape.strides, [](int stride) { return stride >= 0 && stride <= 256; }),
                   "the network has an impossible shape");
    return shape;
}

} // namespace pollex
