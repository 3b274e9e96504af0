#include "core/models/hmm/chord_shapes.h"

#include <algorithm>
#include <cstdlib>

namespace pollex {
namespace {

ChordShapes clusterShape(Hand hand, std::span<const FingerSet> allowed)
{
    constexpr std::array takesAnotherKey{Finger::Thumb, Finger::Little, Finger::Index, Finger::Middle, Finger::Ring};
    ChordShapes shapes{allowed.size(), {}};
    for (std::size_t voice = 0; voice < allowed.size(); ++voice)
        shapes.fingers.push_back(takesAnotherKey[voice % fingerCount]);
    std::ranges::sort(shapes.fingers);
    if (hand == Hand::Left)
        std::ranges::reverse(shapes.fingers);

    for (std::size_t voice = 0; voice < allowed.size(); ++voice) {
        const int usual = numberOf(shapes.fingers[voice]);
        shapes.fingers[voice] = std::ranges::min(allFingers, {}, [&](Finger finger) {
            return std::pair(!allowed[voice].contains(finger), std::abs(numberOf(finger) - usual));
        });
    }
    return shapes;
}

/// Adds every way to finish `shape` from `voice` on with at most `slack` more pairs out of order.
void extend(Hand hand, std::span<const FingerSet> allowed, PerFinger<Finger>& shape, std::size_t voice, long slack,
            std::vector<Finger>& found)
{
    const std::span<const Finger> below = std::span(shape).first(voice);
    if (voice >= std::min(allowed.size(), fingerCount)) {
        found.insert(found.end(), below.begin(), below.end());
        return;
    }
    for (const Finger finger : allFingers) {
        const long disorder = std::ranges::count_if(
            below, [&](Finger lower) { return hand == Hand::Right ? lower >= finger : lower <= finger; });
        if (allowed[voice].contains(finger) && disorder <= slack) {
            shape[voice] = finger;
            extend(hand, allowed, shape, voice + 1, slack - disorder, found);
        }
    }
}

} // namespace

ChordShapes chordShapes(Hand hand, std::span<const FingerSet> allowed)
{
    if (allowed.size() > fingerCount)
        return clusterShape(hand, allowed);
    ChordShapes shapes{allowed.size(), {}};
    PerFinger<Finger> shape = allFingers;
    for (long slack = 0; shapes.fingers.empty(); ++slack)
        extend(hand, allowed, shape, 0, slack, shapes.fingers);
    return shapes;
}

} // namespace pollex
