#include "core/models/network/window_network.h"

#include <Eigen/Core>

#include <algorithm>

namespace pollex {
namespace {

using Eigen::Index;
using Matrix = Eigen::MatrixXf; // A column for each note.
using Kind = WindowNetwork::Kind;
using Window = WindowNetwork::Window;

constexpr Index units = 32;
constexpr std::size_t depth = 3;
constexpr Index length = std::tuple_size_v<Window>;
constexpr Index stepInputs = 2;

/// An affine map whose matrix and then bias lie at `first` in the weights.
struct Affine {
    Index first = 0;
    Index outputs = 0;
    Index inputs = 0;

    [[nodiscard]] Index end() const { return first + outputs * (inputs + 1); }

    [[nodiscard]] Matrix apply(const float* weights, const Matrix& input) const
    {
        const Eigen::Map<const Matrix> all(weights + first, outputs, inputs + 1);
        Matrix output = all.leftCols(inputs) * input;
        output.colwise() += all.col(inputs);
        return output;
    }

    /// Adds to `gradient`, and returns the derivative by the input.
    Matrix backward(const float* weights, const Matrix& input, const Matrix& byOutput, float* gradient) const
    {
        Eigen::Map<Matrix> all(gradient + first, outputs, inputs + 1);
        all.leftCols(inputs).noalias() += byOutput * input.transpose();
        all.col(inputs) += byOutput.rowwise().sum();
        return Eigen::Map<const Matrix>(weights + first, outputs, inputs).transpose() * byOutput;
    }
};

/// The three layers, and then the one before the softmax.
std::array<Affine, depth + 1> layersOf(Kind kind)
{
    std::array<Affine, depth + 1> layers;
    Index next = 0;
    for (std::size_t layer = 0; layer < depth; ++layer) {
        layers[layer] = kind == Kind::Lstm ? Affine{next, 4 * units, (layer == 0 ? stepInputs : units) + units}
                                           : Affine{next, units, layer == 0 ? length : units};
        next = layers[layer].end();
    }
    layers[depth] = {next, fingerCount, units};
    return layers;
}

/// The keys are only shifted and scaled: the middle one from middle C, and the others from the middle one.
Matrix inputsOf(std::span<const Window> windows)
{
    Matrix inputs(length, std::ssize(windows));
    for (Index column = 0; const Window& window : windows) {
        const int middle = window[WindowNetwork::reach];
        for (std::size_t place = 0; place < window.size(); ++place)
            inputs(Index(place), column) =
                place == WindowNetwork::reach ? float(middle - 60) / 24 : float(window[place] - middle) / 6;
        ++column;
    }
    return inputs;
}

/// One run of a network over a batch, which keeps what the way back needs.
class Pass {
public:
    Pass(Kind kind, const float* weights, std::span<const Window> windows)
        : m_layers(layersOf(kind)), m_weights(weights)
    {
        m_top = inputsOf(windows);
        if (kind == Kind::Lstm)
            runLstm();
        else
            runFeedForward();
        logProbabilities = m_layers[depth].apply(weights, m_top);
        for (auto column : logProbabilities.colwise()) {
            column.array() -= column.maxCoeff();
            column.array() -= std::log(column.array().exp().sum());
        }
    }

    Matrix logProbabilities;

    void addGradient(std::span<const Finger> fingers, float* gradient) const
    {
        Matrix by = logProbabilities.array().exp();
        for (Index column = 0; const Finger finger : fingers)
            by(Index(indexOf(finger)), column++) -= 1;
        by = m_layers[depth].backward(m_weights, m_top, by, gradient);
        if (!m_cells.empty())
            return backThroughTime(by, gradient);
        for (std::size_t layer = depth; layer-- > 0;) {
            by = ((layer + 1 < depth ? m_inputs[layer + 1] : m_top).array() > 0).select(by, 0);
            by = m_layers[layer].backward(m_weights, m_inputs[layer], by, gradient);
        }
    }

private:
    struct Cell {
        Matrix gates; ///< Input, forget and output gate, and the candidate.
        Matrix before;
        Matrix squashed;

        [[nodiscard]] auto gate(Index which) const { return gates.middleRows(which * units, units).array(); }
    };

    void runFeedForward()
    {
        for (std::size_t layer = 0; layer < depth; ++layer)
            m_top = m_layers[layer].apply(m_weights, m_inputs.emplace_back(m_top)).cwiseMax(0.0F);
    }

    /// It reads the window from first to last: at each step that key's interval, and the middle key.
    void runLstm()
    {
        const Matrix keys = m_top;
        const Index middle = WindowNetwork::reach;
        std::vector<Matrix> hidden(depth, Matrix::Zero(units, keys.cols()));
        std::vector<Matrix> memory = hidden;
        for (Index step = 0; step < length; ++step) {
            m_top.resize(stepInputs, keys.cols());
            m_top << keys.row(step) * (step == middle ? 0.0F : 1.0F), keys.row(middle);
            for (std::size_t layer = 0; layer < depth; ++layer) {
                Matrix& input = m_inputs.emplace_back(m_top.rows() + units, keys.cols());
                input << m_top, hidden[layer];
                Cell& cell = m_cells.emplace_back(Cell{m_layers[layer].apply(m_weights, input), memory[layer], {}});
                cell.gates.topRows(3 * units) = cell.gates.topRows(3 * units).array().logistic();
                cell.gates.bottomRows(units) = cell.gates.bottomRows(units).array().tanh();
                memory[layer] = cell.gate(1) * cell.before.array() + cell.gate(0) * cell.gate(3);
                cell.squashed = memory[layer].array().tanh();
                m_top = hidden[layer] = cell.gate(2) * cell.squashed.array();
            }
        }
    }

    void backThroughTime(const Matrix& byTop, float* gradient) const
    {
        std::vector<Matrix> byHidden(depth, Matrix::Zero(units, byTop.cols()));
        std::vector<Matrix> byMemory = byHidden;
        byHidden.back() = byTop;
        Matrix byGates(4 * units, byTop.cols());
        for (std::size_t index = m_cells.size(); index-- > 0;) {
            const std::size_t layer = index % depth;
            const Cell& cell = m_cells[index];
            byMemory[layer].array() += byHidden[layer].array() * cell.gate(2) * (1 - cell.squashed.array().square());
            const auto byCell = byMemory[layer].array();
            byGates.middleRows(0, units) = byCell * cell.gate(3) * cell.gate(0) * (1 - cell.gate(0));
            byGates.middleRows(units, units) = byCell * cell.before.array() * cell.gate(1) * (1 - cell.gate(1));
            byGates.middleRows(2 * units, units) =
                byHidden[layer].array() * cell.squashed.array() * cell.gate(2) * (1 - cell.gate(2));
            byGates.middleRows(3 * units, units) = byCell * cell.gate(0) * (1 - cell.gate(3).square());
            byMemory[layer].array() *= cell.gate(1);

            const Matrix byInput = m_layers[layer].backward(m_weights, m_inputs[index], byGates, gradient);
            byHidden[layer] = byInput.bottomRows(units);
            if (layer > 0)
                byHidden[layer - 1] += byInput.topRows(units);
        }
    }

    std::array<Affine, depth + 1> m_layers;
    const float* m_weights;
    std::vector<Matrix> m_inputs; ///< Of each layer, step after step.
    std::vector<Cell> m_cells;
    Matrix m_top;
};

} // namespace

std::vector<Window> WindowNetwork::windowsOf(std::span<const Note> notes)
{
    std::vector<Window> windows(notes.size());
    for (std::size_t n = 0; n < notes.size(); ++n)
        for (std::size_t place = 0; place < windows[n].size(); ++place)
            windows[n][place] =
                static_cast<std::uint8_t>(notes[std::clamp(n + place, reach, notes.size() - 1 + reach) - reach].key());
    return windows;
}

std::size_t WindowNetwork::weightCount() const
{
    return static_cast<std::size_t>(layersOf(m_kind).back().end());
}

std::vector<float> WindowNetwork::initialWeights(Random& random) const
{
    std::vector<float> weights;
    for (const Affine& layer : layersOf(m_kind)) {
        const double limit = std::sqrt(3.0 / double(layer.inputs));
        for (Index n = 0; n < layer.outputs * layer.inputs; ++n)
            weights.push_back(static_cast<float>(random.uniform(-limit, limit)));
        for (Index n = 0; n < layer.outputs; ++n) // An LSTM starts by remembering.
            weights.push_back(layer.outputs == 4 * units && n / units == 1 ? 1.0F : 0.0F);
    }
    return weights;
}

std::vector<PerFinger<float>> WindowNetwork::logProbabilities(std::span<const float> weights,
                                                              std::span<const Window> windows) const
{
    const Pass pass(m_kind, weights.data(), windows);
    std::vector<PerFinger<float>> result(windows.size());
    for (std::size_t n = 0; n < result.size(); ++n)
        std::copy_n(pass.logProbabilities.col(Index(n)).data(), fingerCount, result[n].begin());
    return result;
}

void WindowNetwork::addGradient(std::span<const float> weights, std::span<const Window> windows,
                                std::span<const Finger> fingers, std::span<float> gradient) const
{
    Pass(m_kind, weights.data(), windows).addGradient(fingers, gradient.data());
}

} // namespace pollex
