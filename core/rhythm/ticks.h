#pragma once

namespace pollex::ticks {

// Written time is counted so finely that both thirty-seconds and triplet sixteenths are whole numbers.
inline constexpr int quarter = 24;
inline constexpr int dottedQuarter = 36;

[[nodiscard]] constexpr bool areWritable(int ticks)
{
    return ticks % 3 == 0 || ticks % 4 == 0;
}

/// The remainder that is never negative.
[[nodiscard]] constexpr int within(int ticks, int cycle)
{
    return (ticks % cycle + cycle) % cycle;
}

} // namespace pollex::ticks
