#include "core/music/faults.h"

#include "core/music/chords.h"
#include "core/music/keyboard.h"

#include <cmath>

namespace pollex {

Overlap overlapOf(double earlierOnset, double earlierOffset, double laterOnset)
{
    constexpr double rounding = 1e-3;
    if (std::abs(laterOnset - earlierOnset) <= chordWindow)
        return Overlap::Chord;
    if (earlierOffset > laterOnset + holdTolerance)
        return Overlap::Held;
    return earlierOffset > laterOnset + rounding ? Overlap::Brief : Overlap::None;
}

Fault faultOf(Overlap overlap, int key, Finger finger, int laterKey, Finger laterFinger, HandSize size)
{
    if (key == laterKey || overlap < Overlap::Held)
        return Fault::None;
    if (overlap == Overlap::Held)
        return finger == laterFinger ? Fault::BusyFinger : Fault::None;
    if (finger == laterFinger)
        return finger == Finger::Thumb && areNeighbours(key, laterKey) ? Fault::None : Fault::SharedFinger;
    if (areCrossed(Hand::Right, key, finger, laterKey, laterFinger))
        return Fault::CrossedFingers;
    return std::abs(laterKey - key) > size.reach(finger, laterFinger) ? Fault::WideChord : Fault::None;
}

} // namespace pollex
