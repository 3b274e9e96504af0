#include "core/models/crf/terms/positions.h"

#include "core/models/crf/terms/breaths.h"
#include "core/music/intervals.h"
#include "core/music/keyboard.h"

#include <algorithm>
#include <numeric>

namespace pollex {
namespace {

constexpr int lastPlace = fingerCount - 1;

/// The keys of some strokes, for as long as they lie under five fingers.
class KeysInHand {
public:
    /// False, with nothing changed, where they would not lie under the hand together.
    bool add(const Strokes& strokes, IndexRange range)
    {
        KeysInHand wider = *this;
        for (std::size_t n = range.first; n < range.last; ++n) {
            if (std::ranges::find(wider.keys(), strokes[n].key) != wider.keys().end())
                continue;
            if (wider.m_count == fingerCount)
                return false;
            std::size_t place = wider.m_count++;
            for (; place > 0 && wider.m_keys[place - 1] > strokes[n].key; --place)
                wider.m_keys[place] = wider.m_keys[place - 1];
            wider.m_keys[place] = strokes[n].key;
        }
        if (!wider.fits())
            return false;
        *this = wider;
        return true;
    }

    [[nodiscard]] std::span<const int> keys() const { return std::span(m_keys).first(m_count); }

    /// A finger for each step, and one left out in each skip.
    [[nodiscard]] int placeOf(int key) const
    {
        int place = 0;
        for (std::size_t n = 1; n < m_count && m_keys[n] <= key; ++n)
            place += m_count == fingerCount ? 1 : whiteKeysIn(m_keys[n] - m_keys[n - 1]);
        return place;
    }

private:
    [[nodiscard]] bool fits() const
    {
        for (std::size_t n = 2; n < m_count; ++n)
            if (m_keys[n] - m_keys[n - 2] == 2) // Chromatic steps have fingers of their own.
                return false;
        return keys().back() - keys().front() <= interval::fifth && placeOf(keys().back()) <= lastPlace;
    }

    std::array<int, fingerCount> m_keys{};
    std::size_t m_count = 0;
};

/// Single notes with no key held beside them, and none that is repeated quickly.
bool isPlainTune(const Strokes& strokes, IndexRange range)
{
    for (std::size_t n = range.first; n < range.last; ++n) {
        if (!strokes.isAlone(n) || (n > 0 && strokes.overlap(n - 1, n) == Overlap::Held &&
                                    strokes[n - 1].offset > std::midpoint(strokes[n].onset, strokes[n].offset)))
            return false;
        if (n > range.first && strokes[n].key == strokes[n - 1].key &&
            strokes[n].onset - strokes[n - 1].onset < quickPace)
            return false;
    }
    return true;
}

} // namespace

Positions::Positions(const Strokes& strokes) : m_places(strokes.size()), m_continues(strokes.size())
{
    IndexRange stay;
    KeysInHand keys;
    for (IndexRange phrase; phrase.last < strokes.size();) {
        phrase = {phrase.last, phrase.last + 1};
        while (!endsPhrase(breathBefore(strokes, phrase.last)))
            ++phrase.last;
        const bool plain = isPlainTune(strokes, phrase);
        if (!plain || !keys.add(strokes, phrase)) {
            addStay(strokes, stay);
            keys = {};
            stay.first = plain && keys.add(strokes, phrase) ? phrase.first : phrase.last;
        }
        stay.last = phrase.last;
    }
    addStay(strokes, stay);
}

void Positions::addStay(const Strokes& strokes, IndexRange range)
{
    constexpr std::size_t shortestStay = 4;
    constexpr std::size_t shortestTune = 12; // Unless it is all that the hand plays.
    const bool isAll = range.size() == strokes.size();
    KeysInHand hand;
    if (range.size() < (isAll ? 2 : shortestStay) || !hand.add(strokes, range) || hand.keys().size() < 2)
        return;
    for (std::size_t n = range.first; n < range.last; ++n) {
        m_places[n] = static_cast<std::int8_t>(hand.placeOf(strokes[n].key));
        m_continues[n] = n > range.first;
    }
    const int width = hand.placeOf(hand.keys().back());
    const bool sparesThumb = width < lastPlace && (width == 1 || isBlack(hand.keys().front()));
    const bool betweenRests =
        breathBefore(strokes, range.first) == Breath::Rest && breathBefore(strokes, range.last) == Breath::Rest;
    m_stays.push_back({range, width, sparesThumb ? 1 : 0, isAll || (betweenRests && range.size() >= shortestTune)});
}

void Positions::chargeMoves(std::size_t n, float weight, StepScores& scores) const
{
    for (std::size_t pair = 0; m_continues[n] && pair < scores.near.size(); ++pair)
        if (int(pair % fingerCount) - int(pair / fingerCount) != m_places[n] - m_places[n - 1])
            scores.near[pair] -= weight;
}

void Positions::favourStrongFingers(std::span<const std::optional<Finger>> pins, float weight,
                                    std::span<PerFinger<float>> bonus) const
{
    for (const Stay& stay : m_stays) {
        std::optional<int> pinned;
        bool agree = stay.standsAlone;
        for (std::size_t n = stay.strokes.first; agree && n < stay.strokes.last; ++n) {
            if (!pins[n])
                continue;
            const int first = int(indexOf(*pins[n])) - m_places[n];
            agree = first == pinned.value_or(first) && first >= 0 && first + stay.width <= lastPlace;
            pinned = first;
        }
        for (std::size_t n = stay.strokes.first; agree && n < stay.strokes.last; ++n)
            bonus[n][std::size_t(pinned.value_or(stay.firstFinger)) + std::size_t(m_places[n])] += weight;
    }
}

} // namespace pollex
