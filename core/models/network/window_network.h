#pragma once

#include "core/music/piece.h"
#include "core/support/random.h"

namespace pollex {

/// The networks of the paper's section 5.5. Each maps the keys around a note to a probability for each finger, through
/// three layers of 32 units. The weights are one flat list.
class WindowNetwork {
public:
    enum class Kind : std::uint8_t { FeedForward, Lstm };

    static constexpr std::size_t reach = 5;
    using Window = std::array<std::uint8_t, 2 * reach + 1>;

    explicit WindowNetwork(Kind kind) : m_kind(kind) {}

    /// One for each note of a hand; past the ends, the first or last key is repeated.
    [[nodiscard]] static std::vector<Window> windowsOf(std::span<const Note> notes);

    [[nodiscard]] Kind kind() const { return m_kind; }
    [[nodiscard]] std::size_t weightCount() const;
    [[nodiscard]] std::vector<float> initialWeights(Random& random) const;

    [[nodiscard]] std::vector<PerFinger<float>> logProbabilities(std::span<const float> weights,
                                                                 std::span<const Window> windows) const;

    /// Adds the derivative by each weight of minus the sum of the log probabilities of `fingers`.
    void addGradient(std::span<const float> weights, std::span<const Window> windows, std::span<const Finger> fingers,
                     std::span<float> gradient) const;

private:
    Kind m_kind;
};

} // namespace pollex
