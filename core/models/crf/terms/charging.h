#pragma once

#include "core/models/crf/potentials.h"
#include "core/models/crf/terms/shares.h"

namespace pollex {

// Each takes the fingers' shares of a term's weight off their scores.

template <typename Share>
void chargePairs(FingerPairs& scores, float weight, Share shareOf)
{
    if (weight == 0)
        return;
    for (const Finger from : allFingers)
        for (const Finger to : allFingers)
            scores[indexOf(from) * fingerCount + indexOf(to)] -= weight * float(shareOf(from, to));
}

template <auto ShareOf>
void chargeStep(FingerPairs& scores, float weight, Step step)
{
    static const ShareTable shares(ShareOf);
    shares.charge(scores, weight, step);
}

inline void chargeFingers(StepScores& scores, float weight, const PerFinger<float>& shares)
{
    chargePairs(scores.near, weight, [&](Finger /*from*/, Finger to) { return shares[indexOf(to)]; });
}

} // namespace pollex
