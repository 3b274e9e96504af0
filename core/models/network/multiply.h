#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace pollex {

/// A matrix somewhere in memory; swapping the steps transposes it.
struct MatrixView {
    const float* values = nullptr;
    std::size_t rowStep = 0;
    std::size_t columnStep = 1;
};

/// `columns` must be a multiple of this.
inline constexpr std::size_t columnBlock = 32;

/// sum += left × right, for a `rows` × `inner` left and dense, row-major `right` and `sum`.
///
/// A general library would do, but for two things: this picks the widest vector instructions at run time, and adds in
/// the same order with all of them, so that a network gives the same bits on every processor.
void multiplyAdd(float* sum, MatrixView left, const float* right, std::size_t rows, std::size_t inner,
                 std::size_t columns);

/// The values of a matrix that are not zero, as most are after a rectifier.
class SparseRows {
public:
    struct Entry {
        std::uint32_t column = 0;
        float value = 0;
    };

    void assign(std::span<const float> dense, std::size_t columns);

    [[nodiscard]] std::span<const Entry> operator[](std::size_t row) const
    {
        return std::span(m_entries).subspan(m_starts[row], m_starts[row + 1] - m_starts[row]);
    }

private:
    std::vector<Entry> m_entries;
    std::vector<std::size_t> m_starts;
};

/// The same sum, to the bit, for the `rows` of `left` from `firstRow` on.
void multiplyAdd(float* sum, const SparseRows& left, std::size_t firstRow, const float* right, std::size_t rows,
                 std::size_t columns);

/// Adds the given `rows` of `table` to `sum`, in their order. `columns` is a multiple of `columnBlock`.
void addRows(float* sum, const float* table, std::span<const std::uint16_t> rows, std::size_t columns);

} // namespace pollex
