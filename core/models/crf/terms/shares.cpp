#include "core/models/crf/terms/shares.h"

#include "core/music/intervals.h"

#include <algorithm>

namespace pollex {
namespace {

std::size_t rowOfStep(Step step)
{
    const int rise = std::clamp(step.rise, -interval::octave, interval::octave) + interval::octave;
    return 4 * std::size_t(rise) + (step.fromBlack ? 2U : 0U) + (step.toBlack ? 1U : 0U);
}

} // namespace

ShareTable::ShareTable(const std::function<float(Step, Finger, Finger)>& shareOf)
    : m_shares(rowOfStep({interval::octave, true, true}) + 1)
{
    for (int rise = -interval::octave; rise <= interval::octave; ++rise)
        for (const Step step : {Step(rise, false, false), {rise, false, true}, {rise, true, false}, {rise, true, true}})
            for (std::size_t pair = 0; float& share : m_shares[rowOfStep(step)]) {
                share = shareOf(step, allFingers[pair / fingerCount], allFingers[pair % fingerCount]);
                ++pair;
            }
}

void ShareTable::charge(FingerPairs& scores, float weight, Step step) const
{
    const FingerPairs shares = m_shares[rowOfStep(step)];
    for (std::size_t pair = 0; pair < scores.size(); ++pair)
        scores[pair] -= weight * shares[pair];
}

float shareOfHop(Step step, Finger from, Finger to)
{
    if (from != to || step.rise == 0)
        return 0;
    const bool slidesOffBlack = step.fromBlack && !step.toBlack && step.width() <= interval::second;
    return slidesOffBlack || step.width() > interval::sixth ? 0.5F : 1;
}

float shareOfCrossing(Step step, Finger from, Finger to)
{
    if (!step.crosses(from, to))
        return 0;
    if (step.crossesWithoutThumb(from, to))
        return (step.width() > interval::second ? 1.5F : 1) + (std::min(from, to) == Finger::Index ? 0.5F : 0);
    if (step.width() > interval::fifth)
        return step.width() < interval::sixth ? 1.2F : 1.4F;
    if (std::max(from, to) == Finger::Little)
        return 1;
    return step.width() > interval::fourth ? 0.75F : 0;
}

float shareOfSlur(Step step, Finger from, Finger to)
{
    return from == to ? 1 : shareOfCrossing(step, from, to) / 2;
}

float shareOfPassing(Step step, Finger from, Finger to)
{
    if (!step.crosses(from, to))
        return 0;
    const float byFinger = std::max(from, to) >= Finger::Ring && step.width() > interval::second ? 1.5F : 1;
    return byFinger * std::max(1.0F, float(step.width()) / interval::second);
}

float shareOfDetour(Step step, Finger from, Finger to)
{
    const auto [thumbsKeyIsBlack, otherKeyIsBlack] =
        step.rise > 0 ? std::pair(step.toBlack, step.fromBlack) : std::pair(step.fromBlack, step.toBlack);
    if (!step.crosses(from, to) || (otherKeyIsBlack && !thumbsKeyIsBlack))
        return 0;
    return step.width() <= interval::second ? 0.5F : 1;
}

float shareOfThumbOnBlack(Step step, Finger from, Finger to)
{
    const bool isOnBlack = (step.fromBlack && from == Finger::Thumb) || (step.toBlack && to == Finger::Thumb);
    if (!isOnBlack || !step.crosses(from, to))
        return 0;
    return step.fromBlack == step.toBlack ? 0.4F : 1;
}

float shareOfCramp(Step step, Finger from, Finger to)
{
    const int apart = std::abs(numberOf(to) - numberOf(from));
    if (step.crosses(from, to) || apart - whiteKeysIn(step.width()) < 2)
        return 0;
    return apart == fingerCount - 1 ? 1 : std::min(from, to) == Finger::Thumb ? 0.35F : 0.8F;
}

float shareOfDoubleNote(Step step, Finger from, Finger to)
{
    const bool onWeakNeighbours = from >= Finger::Middle && numberOf(to) == numberOf(from) + 1;
    const bool takesOctaves = from == Finger::Thumb && to >= Finger::Ring;
    return (onWeakNeighbours && step.width() > interval::second ? 0.5F : 0) +
           (takesOctaves ? 0 : shareOfSpan(step.rise, from, to, HandSize::medium()));
}

float shareOfEase(Step step, Finger from, Finger to)
{
    // Parncutt's MinRel and MaxRel, by how far apart the fingers are, with the thumb and without.
    constexpr std::array<std::array<std::pair<int, int>, 4>, 2> relaxed{
        {{{{1, 5}, {3, 7}, {5, 9}, {7, interval::octave}}}, {{{1, 2}, {3, 4}, {5, 6}}}}};
    constexpr int most = 5;
    if (from == to || step.rise == 0 || step.crosses(from, to))
        return 0;
    const auto [inner, outer] = std::minmax(from, to);
    const auto [least, widest] = relaxed[inner == Finger::Thumb ? 0 : 1][indexOf(outer) - indexOf(inner) - 1];
    return float(std::clamp(std::max(step.width() - widest, least - step.width()), 0, most));
}

float shareOfSpan(int rise, Finger from, Finger to, HandSize size)
{
    // By the semitones, from two short of the fingers' reach.
    constexpr std::array shares{0.0F, 0.1F, 0.4F, 1.0F, 1.5F, 2.0F, 2.5F, 3.0F};
    if (rise * (numberOf(to) - numberOf(from)) <= 0 || std::abs(rise) <= interval::second)
        return 0;
    // From a seventh on, the thumb and a far finger are what a hand can offer.
    const auto [inner, outer] = std::minmax(from, to);
    if (inner == Finger::Thumb && outer == Finger::Little)
        return 0;
    const int width = std::min(std::abs(rise), size.reach());
    const bool leavesEdgeIdle = width > interval::sixth && (inner != Finger::Thumb || outer < Finger::Ring);
    const int excess = width - size.reach(from, to) + 2;
    const float share = shares[static_cast<std::size_t>(std::clamp<int>(excess, 0, shares.size() - 1))];
    return leavesEdgeIdle ? share + 0.6F : share;
}

float shareOfLeap(Step step, Finger from, Finger to)
{
    // Up to here the hand stretches and turns. Beyond it, the hand leaves its place, and more distance costs little.
    constexpr double turn = 4;
    const int acrossHand = std::abs(numberOf(to) - numberOf(from)) + interval::second;
    const double travel =
        step.crosses(from, to) ? step.width() + acrossHand : HandSize::medium().stretch(from, to, step.rise);
    // Two neighbours cannot join such keys, and gain nothing by the stretch.
    const bool onNeighbours = std::min(from, to) != Finger::Thumb && std::abs(numberOf(to) - numberOf(from)) == 1;
    return float(0.55 * std::min(travel / turn, 1.0) + 0.05 * std::max(travel - turn, 0.0) + (onNeighbours ? 0.3 : 0));
}

float shareOfTangle(int rise, Finger holding, Finger striking, HandSize size)
{
    const int width = std::abs(rise);
    if (holding == striking || width > size.reach())
        return 0;
    if ((rise > 0) == (striking > holding))
        return shareOfSpan(rise, holding, striking, size) * 0.75F;
    const auto [inner, outer] = std::minmax(holding, striking);
    if (inner != Finger::Thumb || outer == Finger::Little)
        return width <= interval::second ? 1 : 1.5F;
    return width <= interval::second ? 0.3F : width <= interval::third && outer != Finger::Ring ? 0.5F : 1;
}

} // namespace pollex
