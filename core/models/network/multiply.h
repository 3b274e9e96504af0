#pragma once

#include <cstdint>
#include <span>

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

/// The same sum, to the bit, for a dense, row-major `left` that is mostly zeros, as after a rectifier.
void multiplyAddSparse(float* sum, const float* left, const float* right, std::size_t rows, std::size_t inner,
                       std::size_t columns);

/// Adds the given `rows` of `table` to `sum`, in their order. `columns` is a multiple of `columnBlock`.
void addRows(float* sum, const float* table, std::span<const std::uint16_t> rows, std::size_t columns);

} // namespace pollex
