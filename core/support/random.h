#pragma once

#include <cmath>
#include <cstdint>
#include <utility>

namespace pollex {

/// Folds `value` into a hash (the SplitMix64 finaliser).
[[nodiscard]] constexpr std::uint64_t mix(std::uint64_t hash, std::uint64_t value)
{
    std::uint64_t bits = hash + 0x9E3779B97F4A7C15ULL * (value + 1);
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9ULL;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBULL;
    return bits ^ (bits >> 31U);
}

/// Seeded random numbers. Unlike the standard distributions, they are the same with every standard library.
class Random {
public:
    explicit Random(std::uint64_t seed) : m_seed(mix(0, seed)) {}

    std::uint64_t bits() { return mix(m_seed, m_count++); }
    std::size_t below(std::size_t limit) { return static_cast<std::size_t>(bits() % limit); }
    int between(int low, int high) { return low + static_cast<int>(below(static_cast<std::size_t>(high - low) + 1)); }
    double uniform(double low = 0, double high = 1) { return low + (high - low) * double(bits() >> 11U) * 0x1p-53; }
    double logUniform(double low, double high) { return low * std::pow(high / low, uniform()); }
    bool chance(double probability) { return uniform() < probability; }

    template <typename Values>
    void shuffle(Values& values)
    {
        for (std::size_t count = values.size(); count > 1; --count)
            std::swap(values[count - 1], values[below(count)]);
    }

private:
    std::uint64_t m_seed;
    std::uint64_t m_count = 0;
};

} // namespace pollex
