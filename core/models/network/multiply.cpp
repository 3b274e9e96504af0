#include "core/models/network/multiply.h"

#include <bit>
#include <cstring>

namespace pollex {
namespace {

// Platform: the vector extension of GCC and Clang.
using Lanes4 = float __attribute__((vector_size(16)));
using Lanes8 = float __attribute__((vector_size(32)));
using Lanes16 = float __attribute__((vector_size(64)));

struct Product {
    float* sum;
    MatrixView left;
    const float* right;
    std::size_t rows;
    std::size_t inner;
    std::size_t columns;
};

/// Keeps `Rows` rows of two vectors each in registers while it runs along the inner dimension.
template <typename Lanes, std::size_t Rows>
[[gnu::always_inline]] inline void multiplyRows(const Product& product, std::size_t firstRow)
{
    constexpr std::size_t lanes = sizeof(Lanes) / sizeof(float);
    const auto [sum, left, right, rows, inner, columns] = product;
    for (std::size_t column = 0; column < columns; column += 2 * lanes) {
        Lanes low[Rows];
        Lanes high[Rows];
#pragma GCC unroll 8
        for (std::size_t row = 0; row < Rows; ++row) {
            std::memcpy(&low[row], sum + (firstRow + row) * columns + column, sizeof(Lanes));
            std::memcpy(&high[row], sum + (firstRow + row) * columns + column + lanes, sizeof(Lanes));
        }
        for (std::size_t k = 0; k < inner; ++k) {
            Lanes rightLow;
            Lanes rightHigh;
            std::memcpy(&rightLow, right + k * columns + column, sizeof(Lanes));
            std::memcpy(&rightHigh, right + k * columns + column + lanes, sizeof(Lanes));
#pragma GCC unroll 8
            for (std::size_t row = 0; row < Rows; ++row) {
                const float factor = left.values[(firstRow + row) * left.rowStep + k * left.columnStep];
                low[row] += factor * rightLow;
                high[row] += factor * rightHigh;
            }
        }
#pragma GCC unroll 8
        for (std::size_t row = 0; row < Rows; ++row) {
            std::memcpy(sum + (firstRow + row) * columns + column, &low[row], sizeof(Lanes));
            std::memcpy(sum + (firstRow + row) * columns + column + lanes, &high[row], sizeof(Lanes));
        }
    }
}

template <typename Lanes, std::size_t Rows>
[[gnu::always_inline]] inline void multiplyAll(const Product& product)
{
    std::size_t row = 0;
    for (; row + Rows <= product.rows; row += Rows)
        multiplyRows<Lanes, Rows>(product, row);
    for (; row + 2 <= product.rows; row += 2)
        multiplyRows<Lanes, 2>(product, row);
    if (row < product.rows)
        multiplyRows<Lanes, 1>(product, row);
}

template <typename Lanes>
[[gnu::always_inline]] inline void addScaled(Lanes& sum, const float* table, std::size_t columns, std::uint16_t row)
{
    Lanes values;
    std::memcpy(&values, table + row * columns, sizeof values);
    sum += values;
}

template <typename Lanes>
[[gnu::always_inline]] inline void addScaled(Lanes& sum, const float* table, std::size_t columns,
                                             SparseRows::Entry entry)
{
    Lanes values;
    std::memcpy(&values, table + entry.column * columns, sizeof values);
    sum += entry.value * values;
}

/// Keeps `Block` columns of the sum in registers while it runs along the rows.
template <typename Lanes, std::size_t Block, typename Row>
[[gnu::always_inline]] inline void addBlocks(float* sum, const float* table, std::span<const Row> rows,
                                             std::size_t columns)
{
    constexpr std::size_t lanes = sizeof(Lanes) / sizeof(float);
    for (std::size_t column = 0; column < columns; column += Block) {
        Lanes sums[Block / lanes];
#pragma GCC unroll 8
        for (std::size_t n = 0; n < Block / lanes; ++n)
            std::memcpy(&sums[n], sum + column + n * lanes, sizeof(Lanes));
        for (const Row row : rows) {
#pragma GCC unroll 8
            for (std::size_t n = 0; n < Block / lanes; ++n)
                addScaled(sums[n], table + column + n * lanes, columns, row);
        }
#pragma GCC unroll 8
        for (std::size_t n = 0; n < Block / lanes; ++n)
            std::memcpy(sum + column + n * lanes, &sums[n], sizeof(Lanes));
    }
}

#ifdef __x86_64__
template <typename Row>
[[gnu::target("avx2")]] void addAvx2(float* sum, const float* table, std::span<const Row> rows, std::size_t columns)
{
    if (columns % (2 * columnBlock) == 0)
        addBlocks<Lanes8, 2 * columnBlock>(sum, table, rows, columns);
    else
        addBlocks<Lanes8, columnBlock>(sum, table, rows, columns);
}

[[gnu::target("avx512f")]] void multiplyAvx512(const Product& product)
{
    multiplyAll<Lanes16, 8>(product);
}

[[gnu::target("avx2")]] void multiplyAvx2(const Product& product)
{
    multiplyAll<Lanes8, 4>(product);
}
#endif

template <typename Row>
void addAll(float* sum, const float* table, std::span<const Row> rows, std::size_t columns)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2"))
        return addAvx2(sum, table, rows, columns);
#endif
    addBlocks<Lanes4, columnBlock>(sum, table, rows, columns);
}

} // namespace

void SparseRows::assign(std::span<const float> dense, std::size_t columns)
{
    m_entries.resize(dense.size());
    m_starts.assign(1, 0);
    std::size_t count = 0;
    for (std::size_t first = 0; first < dense.size(); first += columns) {
        for (std::uint32_t column = 0; column < columns; ++column) { // With no branch, which would be mispredicted.
            const float value = dense[first + column];
            m_entries[count] = {column, value};
            count += static_cast<std::size_t>(std::bit_cast<std::uint32_t>(value) != 0);
        }
        m_starts.push_back(count);
    }
}

void addRows(float* sum, const float* table, std::span<const std::uint16_t> rows, std::size_t columns)
{
    addAll(sum, table, rows, columns);
}

void multiplyAdd(float* sum, const SparseRows& left, std::size_t firstRow, const float* right, std::size_t rows,
                 std::size_t columns)
{
    for (std::size_t row = 0; row < rows; ++row)
        addAll(sum + row * columns, right, left[firstRow + row], columns);
}

void multiplyAdd(float* sum, MatrixView left, const float* right, std::size_t rows, std::size_t inner,
                 std::size_t columns)
{
    const Product product{sum, left, right, rows, inner, columns};
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f"))
        return multiplyAvx512(product);
    if (__builtin_cpu_supports("avx2"))
        return multiplyAvx2(product);
#endif
    multiplyAll<Lanes4, 4>(product);
}

} // namespace pollex
