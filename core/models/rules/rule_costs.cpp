#include "core/models/rules/rule_costs.h"

#include "core/music/keyboard.h"

#include <algorithm>

namespace pollex {
namespace {

/// MinPrac, MinComf, MinRel, MaxRel, MaxComf and MaxPrac.
using Limits = std::array<int, 6>;

// For the pairs 1-2, 1-3, 1-4, 1-5, 2-3, 2-4, 2-5, 3-4, 3-5 and 4-5 of a small, a medium and a large hand.
// clang-format off
constexpr std::array<std::array<Limits, 10>, 3> spans{{
    {{{-7, -5, 1, 3, 8, 10}, {-6, -4, 3, 6, 10, 12}, {-4, -2, 5, 8, 11, 13}, {-2, 0, 7, 10, 12, 14},
      {1, 1, 1, 2, 4, 6}, {1, 1, 3, 4, 6, 8}, {2, 2, 5, 6, 8, 10},
      {1, 1, 1, 2, 2, 4}, {1, 1, 3, 4, 6, 8}, {1, 1, 1, 2, 4, 6}}},
    {{{-8, -6, 1, 5, 8, 10}, {-7, -5, 3, 9, 12, 14}, {-5, -3, 5, 11, 13, 15}, {-2, 0, 7, 12, 14, 16},
      {1, 1, 1, 2, 5, 7}, {1, 1, 3, 4, 6, 8}, {2, 2, 5, 6, 10, 12},
      {1, 1, 1, 2, 2, 4}, {1, 1, 3, 4, 6, 8}, {1, 1, 1, 2, 4, 6}}},
    {{{-10, -8, 1, 6, 9, 11}, {-8, -6, 3, 9, 13, 15}, {-6, -4, 5, 11, 14, 16}, {-2, 0, 7, 12, 16, 18},
      {1, 1, 1, 2, 5, 7}, {1, 1, 3, 4, 6, 8}, {2, 2, 5, 6, 10, 12},
      {1, 1, 1, 2, 2, 4}, {1, 1, 3, 4, 6, 8}, {1, 1, 1, 2, 4, 6}}},
}};
// clang-format on

bool isBetween(int middle, int one, int other)
{
    return (middle - one) * (other - middle) > 0;
}

} // namespace

RuleCosts::RuleCosts(const Weights& weights, HandSize size)
    : m_weights(weights), m_hand(size.semitones() <= 13   ? 0
                                 : size.semitones() <= 15 ? 1
                                                          : 2)
{
}

RuleCosts::Excess RuleCosts::excessOf(Press from, Press to) const
{
    if (from.finger > to.finger)
        std::swap(from, to);
    constexpr PerFinger<std::size_t> firstPair{0, 4, 7, 9, 10};
    const Limits limits =
        from.finger == to.finger
            ? Limits{}
            : spans[m_hand][firstPair[indexOf(from.finger)] + indexOf(to.finger) - indexOf(from.finger) - 1];
    const int distance = keyPosition(to.key) - keyPosition(from.key);
    const auto outside = [&](std::size_t low) {
        return std::max({0, limits[low] - distance, distance - limits[5 - low]});
    };
    return {outside(2), outside(1), outside(0)};
}

double RuleCosts::ofSpan(Press from, Press to, double factor) const
{
    const Excess excess = excessOf(from, to);
    return factor * (2 * rule(1) * excess.comfortable + rule(2) * excess.relaxed) + 10 * rule(13) * excess.practical;
}

double RuleCosts::ofSingle(Press press) const
{
    return press.finger == Finger::Ring                          ? rule(5)
           : press.finger == Finger::Thumb && isBlack(press.key) ? 0.5 * rule(8)
                                                                 : 0;
}

double RuleCosts::ofPair(Press first, Press second) const
{
    // These rules hold in either order, so `first` can be the finger nearer the thumb.
    if (first.finger > second.finger)
        std::swap(first, second);
    if (first.finger == second.finger)
        return 0;
    const bool onlyFirstIsBlack = isBlack(first.key) && !isBlack(second.key);
    const bool onlySecondIsBlack = isBlack(second.key) && !isBlack(first.key);
    double cost = second.finger == Finger::Little && onlySecondIsBlack ? rule(9) : 0;
    if (first.finger == Finger::Middle && second.finger == Finger::Ring)
        cost += rule(6) + (onlySecondIsBlack ? rule(7) : 0);
    if (first.finger == Finger::Thumb && onlyFirstIsBlack)
        cost += rule(8);
    if (first.finger == Finger::Thumb && first.key > second.key)
        cost += onlyFirstIsBlack ? 2 * rule(11) : onlySecondIsBlack ? 0 : rule(10);
    return cost;
}

double RuleCosts::ofTriple(Press first, Press second, Press third) const
{
    const Excess excess = excessOf(first, third);
    const bool passesThrough = isBetween(second.key, first.key, third.key);
    const int changes = int(excess.comfortable > 0) +
                        int(passesThrough && second.finger == Finger::Thumb && excess.practical > 0) +
                        int(first.key == third.key && first.finger != third.finger);
    return rule(3) * changes + rule(4) * excess.comfortable +
           (passesThrough && first.finger == third.finger ? rule(12) : 0);
}

} // namespace pollex
