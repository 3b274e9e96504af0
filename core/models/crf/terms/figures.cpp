#include "core/models/crf/terms/figures.h"

#include "core/models/crf/terms/breaths.h"
#include "core/music/intervals.h"

#include <cstdlib>

namespace pollex {

bool needsNoCrossing(const Strokes& strokes, std::size_t n)
{
    constexpr std::size_t mostKeys = 4;
    const auto riseTo = [&](std::size_t next) { return strokes[next].key - strokes[next - 1].key; };
    const auto isRolled = [&](std::size_t stroke) { return strokes[stroke].marks.has(NoteMark::Rolled); };
    const double shortestRest = 0.8 * (strokes[n].onset - strokes[n - 1].onset);
    const auto isFreeBefore = [&](std::size_t next) {
        return isCutOff(strokes, next) || strokes[next].onset - strokes[next - 1].offset > shortestRest ||
               isRolled(next) != isRolled(next - 1);
    };
    if (riseTo(n) < 0 && isFreeBefore(n - 1)) // Any finger could have started it.
        return true;

    const auto goesOnTo = [&](std::size_t next) { return !isFreeBefore(next) && riseTo(next) * riseTo(n) >= 0; };
    IndexRange leg{n - 1, n + 1};
    while (leg.size() <= mostKeys && goesOnTo(leg.last))
        ++leg.last;
    while (leg.size() <= mostKeys && goesOnTo(leg.first))
        --leg.first;
    // By step, the thumb may well pass early, to set the hand right after a turn.
    const bool mayPrepare = std::abs(riseTo(n)) <= interval::second && leg.last > n + 1 && !isFreeBefore(leg.first);
    return !mayPrepare && leg.size() <= mostKeys &&
           std::abs(strokes[leg.last - 1].key - strokes[leg.first].key) <= interval::octave;
}

bool isTurnWithFingerToSpare(const Strokes& strokes, std::size_t n)
{
    constexpr std::size_t fall = 3;
    const int home = strokes[n - 1].key;
    if (strokes[n].key - home > interval::second || n + 1 == strokes.size() || strokes[n + 1].key != home)
        return false;
    std::size_t last = n;
    while (last <= n + fall && last + 1 < strokes.size() && strokes[last + 1].key < strokes[last].key)
        ++last;
    return last == n + fall && strokes[n].key - strokes[last].key <= interval::fourth;
}

bool isInTrill(const Strokes& strokes, std::size_t n)
{
    constexpr std::size_t reach = 3;
    if (n < reach || n + reach > strokes.size() || std::abs(strokes[n].key - strokes[n - 1].key) > interval::second)
        return false;
    for (std::size_t next = n - reach + 2; next < n + reach; ++next)
        if (strokes[next].key != strokes[next - 2].key || !strokes.isAlone(next) ||
            strokes[next].onset - strokes[next - 1].onset >= quickPace)
            return false;
    return true;
}

bool isInRocking(const Strokes& strokes, std::size_t n)
{
    const auto comesBack = [&](std::size_t next) {
        return next >= 2 && next < strokes.size() && strokes[next].key == strokes[next - 2].key &&
               strokes.isAlone(next) && strokes.isAlone(next - 2) && breathBefore(strokes, next) <= Breath::Detached;
    };
    return std::abs(strokes[n].key - strokes[n - 1].key) > interval::second && comesBack(n) && comesBack(n + 1) &&
           (comesBack(n - 1) || comesBack(n + 2));
}

PerFinger<float> sharesOnBass(const Strokes& strokes, std::size_t n)
{
    const int key = strokes[n].key;
    const auto leapsFrom = [&](std::size_t other) {
        if (other >= strokes.size())
            return false;
        const IndexRange chord = strokes.chords[strokes[other].chord];
        return key - strokes[chord.last - 1].key >= interval::fourth &&
               key - strokes[chord.first].key >= interval::octave;
    };
    const auto isBetweenLeaps = [&](int nearby) {
        const auto isNearby = [&](std::size_t other) {
            return other < strokes.size() && strokes.isAlone(other) && std::abs(strokes[other].key - key) <= nearby;
        };
        // The places wrap around before the start.
        return leapsFrom(isNearby(n - 1) ? n - 2 : n - 1) && leapsFrom(isNearby(n + 1) ? n + 2 : n + 1);
    };
    if (isBetweenLeaps(interval::second))
        return {1, 1, 0.8F, 0.2F, 0};
    const bool comesFromBelow = breathBefore(strokes, n) != Breath::Rest && strokes[n - 1].key - key > interval::fourth;
    if (leapsFrom(n + 1) && !strokes.isAlone(n + 1) && !comesFromBelow)
        return {1, 0.5F, 0.4F, 0.1F, 0};
    return {float(isBetweenLeaps(interval::fifth)), 0, 0, 0, 0};
}

} // namespace pollex
