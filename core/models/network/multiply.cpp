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

/// `Block` columns of one row of a sum, kept in registers while rows of a table are added.
template <typename Lanes, std::size_t Block>
struct RowInRegisters {
    static constexpr std::size_t lanes = sizeof(Lanes) / sizeof(float);
    Lanes sums[Block / lanes];

    [[gnu::always_inline]] explicit RowInRegisters(const float* sum)
    {
#pragma GCC unroll 8
        for (std::size_t n = 0; n < Block / lanes; ++n)
            std::memcpy(&sums[n], sum + n * lanes, sizeof(Lanes));
    }

    [[gnu::always_inline]] void add(const float* row, float factor = 1)
    {
#pragma GCC unroll 8
        for (std::size_t n = 0; n < Block / lanes; ++n) {
            Lanes values;
            std::memcpy(&values, row + n * lanes, sizeof values);
            sums[n] += factor * values;
        }
    }

    [[gnu::always_inline]] void store(float* sum) const
    {
#pragma GCC unroll 8
        for (std::size_t n = 0; n < Block / lanes; ++n)
            std::memcpy(sum + n * lanes, &sums[n], sizeof(Lanes));
    }
};

template <typename Lanes, std::size_t Block>
[[gnu::always_inline]] inline void addAll(float* sum, const float* table, std::span<const std::uint16_t> rows,
                                          std::size_t columns)
{
    for (std::size_t column = 0; column < columns; column += Block) {
        RowInRegisters<Lanes, Block> row(sum + column);
        for (const std::uint16_t added : rows)
            row.add(table + added * columns + column);
        row.store(sum + column);
    }
}

#ifdef __x86_64__
constexpr std::size_t wideBlock = 2 * columnBlock;

[[gnu::target("avx512f")]] void addAvx512(float* sum, const float* table, std::span<const std::uint16_t> rows,
                                          std::size_t columns)
{
    addAll<Lanes16, wideBlock>(sum, table, rows, columns);
}

[[gnu::target("avx2")]] void addAvx2(float* sum, const float* table, std::span<const std::uint16_t> rows,
                                     std::size_t columns)
{
    if (columns % wideBlock == 0)
        addAll<Lanes8, wideBlock>(sum, table, rows, columns);
    else
        addAll<Lanes8, columnBlock>(sum, table, rows, columns);
}

/// A bit for each of `wideBlock` values.
[[gnu::target("avx2")]] inline std::uint64_t placesNotZero(const float* values)
{
    constexpr std::size_t lanes = sizeof(Lanes8) / sizeof(float);
    std::uint64_t places = 0;
    for (std::size_t first = 0; first < wideBlock; first += lanes) {
        Lanes8 some;
        std::memcpy(&some, values + first, sizeof some);
        places |= static_cast<std::uint64_t>(__builtin_ia32_movmskps256(reinterpret_cast<Lanes8>(some != 0))) << first;
    }
    return places;
}

template <typename Lanes>
[[gnu::target("avx2"), gnu::always_inline]] inline void multiplySparse(const Product& product)
{
    const auto [sum, left, right, rows, inner, columns] = product;
    for (std::size_t row = 0; row < rows; ++row) {
        for (std::size_t column = 0; column < columns; column += wideBlock) {
            RowInRegisters<Lanes, wideBlock> sums(sum + row * columns + column);
            for (std::size_t first = 0; first < inner; first += wideBlock) {
                const float* factors = left.values + row * inner + first;
                for (std::uint64_t places = placesNotZero(factors); places != 0; places &= places - 1) {
                    const auto place = static_cast<std::size_t>(std::countr_zero(places));
                    sums.add(right + (first + place) * columns + column, factors[place]);
                }
            }
            sums.store(sum + row * columns + column);
        }
    }
}

[[gnu::target("avx512f")]] void multiplySparseAvx512(const Product& product)
{
    multiplySparse<Lanes16>(product);
}

[[gnu::target("avx2")]] void multiplySparseAvx2(const Product& product)
{
    multiplySparse<Lanes8>(product);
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

} // namespace

void addRows(float* sum, const float* table, std::span<const std::uint16_t> rows, std::size_t columns)
{
#ifdef __x86_64__
    if (columns % wideBlock == 0 && __builtin_cpu_supports("avx512f"))
        return addAvx512(sum, table, rows, columns);
    if (__builtin_cpu_supports("avx2"))
        return addAvx2(sum, table, rows, columns);
#endif
    addAll<Lanes4, columnBlock>(sum, table, rows, columns);
}

void multiplyAddSparse(float* sum, const float* left, const float* right, std::size_t rows, std::size_t inner,
                       std::size_t columns)
{
#ifdef __x86_64__
    if (inner % wideBlock == 0 && columns % wideBlock == 0 && __builtin_cpu_supports("avx2"))
        return (__builtin_cpu_supports("avx512f") ? multiplySparseAvx512 : multiplySparseAvx2)(
            {sum, {left, inner}, right, rows, inner, columns});
#endif
    multiplyAdd(sum, {left, inner}, right, rows, inner, columns);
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
