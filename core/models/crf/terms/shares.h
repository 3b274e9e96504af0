#pragma once

#include "core/music/hand_size.h"
#include "core/music/keyboard.h"
#include "core/music/strokes.h"

#include <cstdlib>
#include <functional>

namespace pollex {

// The shape of each term of comfort: the share of its weight that two fingers pay, where 1 is the plain case that the
// term is named for. `Comfort` says where each applies.

/// From one key to another, in time or within a chord.
struct Step {
    Step(int semitones, bool isFromBlack, bool isToBlack) : rise(semitones), fromBlack(isFromBlack), toBlack(isToBlack)
    {
    }
    Step(const Stroke& from, const Stroke& to) : Step(to.key - from.key, isBlack(from.key), isBlack(to.key)) {}

    [[nodiscard]] int width() const { return std::abs(rise); }
    [[nodiscard]] bool crosses(Finger from, Finger to) const { return rise * (numberOf(to) - numberOf(from)) < 0; }
    [[nodiscard]] bool crossesWithoutThumb(Finger from, Finger to) const
    {
        return crosses(from, to) && std::min(from, to) != Finger::Thumb;
    }

    int rise;
    bool fromBlack;
    bool toBlack;
};

/// A number for each pair of fingers, the later one running fastest.
using FingerPairs = std::array<float, std::size_t{fingerCount} * fingerCount>;

/// A share for every step and pair of fingers, worked out once. No step counts as wider than an octave.
class ShareTable {
public:
    explicit ShareTable(const std::function<float(Step, Finger, Finger)>& shareOf);

    /// Takes each pair's share of `weight` off its score.
    void charge(FingerPairs& scores, float weight, Step step) const;

private:
    std::vector<FingerPairs> m_shares;
};

[[nodiscard]] float shareOfHop(Step step, Finger from, Finger to);

/// Only the thumb passes under, and neither under the little finger nor far.
[[nodiscard]] float shareOfCrossing(Step step, Finger from, Finger to);

[[nodiscard]] float shareOfSlur(Step step, Finger from, Finger to);

/// Any crossing is one more thing to learn, and more so the wider it is.
[[nodiscard]] float shareOfPassing(Step step, Finger from, Finger to);

/// For a step that needs no crossing, unless that keeps the thumb off a black key.
[[nodiscard]] float shareOfDetour(Step step, Finger from, Finger to);

[[nodiscard]] float shareOfThumbOnBlack(Step step, Finger from, Finger to);

/// Two or more fingers have no key of their own between these.
[[nodiscard]] float shareOfCramp(Step step, Finger from, Finger to);

/// Two keys at once, with all fingers to choose from: a skip on neighbours of the weak side, or a needless stretch.
[[nodiscard]] float shareOfDoubleNote(Step step, Finger from, Finger to);

/// The semitones by which two fingers are further apart, or closer together, than in a relaxed hand.
[[nodiscard]] float shareOfEase(Step step, Finger from, Finger to);

/// It starts past comfort, and is 1 just past what the fingers can reach.
[[nodiscard]] float shareOfSpan(int rise, Finger from, Finger to, HandSize size);

/// For a step wider than a sixth: how much further the hand travels than from the thumb to the little finger.
[[nodiscard]] float shareOfLeap(Step step, Finger from, Finger to);

/// How badly a finger must reach past one that holds a key, or away from it, to strike `rise` semitones above that.
[[nodiscard]] float shareOfTangle(int rise, Finger holding, Finger striking, HandSize size);

} // namespace pollex
