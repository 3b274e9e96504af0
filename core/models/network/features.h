#pragma once

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <vector>

namespace pollex {

/// What a network is told: for each note a row, which lists the features that hold.
///
/// Features are declared by use. Every row must describe the same categories in the same order, and each category
/// takes the next free block of feature numbers.
class FeatureRows {
public:
    /// Notes that a category with values from 0 to `values` - 1 has `value`, clamped to that range.
    void add(int value, int values)
    {
        put(value, values);
        m_nextBlock += values;
    }

    /// For a category from -`limit` to `limit`.
    void addSigned(int value, int limit) { add(value + limit, 2 * limit + 1); }

    /// For a category that may have any number of values at once, or none.
    void addEach(std::span<const int> each, int values)
    {
        for (const int value : each)
            put(value, values);
        m_nextBlock += values;
    }

    /// For a category of one value, or none unless `present`.
    void addIf(bool present, int value, int values)
    {
        if (present)
            add(value, values);
        else
            m_nextBlock += values;
    }

    void endRow()
    {
        m_starts.push_back(m_used);
        m_featureCount = static_cast<std::size_t>(m_nextBlock);
        m_nextBlock = 0;
    }

    [[nodiscard]] std::size_t size() const { return m_starts.size() - 1; }

    /// How many features there are; known once a row has ended.
    [[nodiscard]] std::size_t featureCount() const { return m_featureCount; }

    [[nodiscard]] std::span<const std::uint16_t> operator[](std::size_t row) const
    {
        return std::span(m_features).subspan(m_starts[row], m_starts[row + 1] - m_starts[row]);
    }

private:
    /// Unlike `push_back`, this is small enough to be inlined, which counts at a hundred features for each note.
    void put(int value, int values)
    {
        if (m_used == m_features.size())
            grow();
        m_features[m_used++] = static_cast<std::uint16_t>(m_nextBlock + std::clamp(value, 0, values - 1));
    }

    [[gnu::noinline]] void grow() { m_features.resize(2 * m_used + 1024); }

    std::vector<std::uint16_t> m_features;
    std::size_t m_used = 0;
    std::vector<std::size_t> m_starts{0};
    std::size_t m_featureCount = 0;
    int m_nextBlock = 0;
};

/// How many of the ascending `bounds` lie below `value`.
[[nodiscard]] inline int bucket(double value, std::initializer_list<double> bounds)
{
    int count = 0;
    for (const double bound : bounds)
        count += int(value > bound);
    return count;
}

} // namespace pollex
