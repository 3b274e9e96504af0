#pragma once

#include "core/models/network/features.h"
#include "core/music/piece.h"
#include "core/support/random.h"

#include <nlohmann/json_fwd.hpp>

#include <functional>
#include <stop_token>

namespace pollex {

/// A small convolutional network along a sequence of notes. It sums an embedding of each row's features, lets each
/// residual layer look a fixed number of rows to either side, and gives `outputs` numbers for each row.
///
/// It holds the shape only; the weights are one flat list, so that an optimiser can treat them all alike.
struct Encoder {
    std::size_t features = 0;
    std::size_t width = 0;    ///< A multiple of `columnBlock`.
    std::size_t outputs = 0;  ///< Likewise.
    std::vector<int> strides; ///< For each layer, how far it looks; 0 makes a layer that sees its own row only.
    bool causal = false;      ///< Look one and two strides back instead of one back and one ahead.

    /// What a forward pass keeps for the backward pass. It can be used again, which saves allocations.
    struct Trace {
        std::vector<std::vector<float>> activations;
        std::vector<std::vector<std::uint16_t>> kept;
        std::vector<float> hidden;
        std::vector<float> output; ///< Row after row.
        float featureGain = 1;     ///< Makes up for what dropout hid.
        float unitGain = 1;
    };

    /// The shares of features and of units that training hides at random.
    struct Dropout {
        double features = 0;
        double units = 0;
        Random* random = nullptr;
    };

    [[nodiscard]] std::size_t weightCount() const;

    /// How many rows to either side can change a row's output.
    [[nodiscard]] std::size_t reach() const;

    [[nodiscard]] std::vector<float> initialWeights(Random& random) const;

    void forward(std::span<const float> weights, const FeatureRows& rows, Trace& trace, Dropout dropout) const;

    /// Runs along `count` rows in overlapping blocks, so that memory stays small. `describe` gives the features of a
    /// range of rows, and `take` gets each row's number and outputs in order.
    void run(std::span<const float> weights, std::size_t count, const std::function<FeatureRows(IndexRange)>& describe,
             const std::function<void(std::size_t, std::span<const float>)>& take, std::stop_token stop) const;

    /// The weights with each matrix turned over, as `backward` needs them.
    [[nodiscard]] std::vector<float> transposed(std::span<const float> weights) const;

    /// Adds to `gradient` the derivative of a loss by each weight, given its derivative by each output. The
    /// forward pass must have had a `Dropout::random`.
    void backward(std::span<const float> transposedWeights, const Trace& trace, std::span<const float> outputGradient,
                  std::span<float> gradient) const;

    [[nodiscard]] nlohmann::json toJson() const;

    /// Throws `Error` unless the shape is sound and has these many features and outputs.
    [[nodiscard]] static Encoder fromJson(const nlohmann::json& json, std::size_t features, std::size_t outputs);
};

} // namespace pollex
