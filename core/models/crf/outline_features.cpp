#include "core/models/crf/outline_features.h"

#include "core/models/crf/feature_classes.h"
#include "core/music/intervals.h"
#include "core/music/keyboard.h"

#include <bit>

namespace pollex {
namespace {

using namespace feature_classes;

constexpr std::array periods{2, 3, 4, 6, 8};
constexpr int lastBit = 63;

/// Shorter, about as long, or longer.
int compareLengths(float length, float other)
{
    return int(length > 0.7F * other) + int(length > 1.4F * other);
}

/// For a category that is made of several, each given with its number of values.
void addJoint(FeatureRows& rows, bool present, std::initializer_list<std::pair<int, int>> parts)
{
    int value = 0;
    int values = 1;
    for (const auto& [part, count] : parts) {
        value = value * count + std::min(part, count - 1);
        values *= count;
    }
    rows.addIf(present, value, values);
}

/// Whether the line goes up, and the colours of the keys to come.
void describeKeysAhead(const Strokes& strokes, std::size_t n, FeatureRows& rows)
{
    constexpr std::size_t keys = 6;
    int bits = int(n + 1 < strokes.size() && strokes[n + 1].key > strokes[n].key);
    for (std::size_t later = n; later < n + keys; ++later)
        bits = 2 * bits + int(later < strokes.size() && isBlack(strokes[later].key));
    rows.add(bits, 2 << keys);
}

} // namespace

OutlineFeatures::OutlineFeatures(const Strokes& strokes, std::span<const std::uint32_t> otherHandAfter)
    : m_chords(strokes.chords.size())
{
    constexpr std::size_t passage = 24;
    constexpr float longTime = 4;
    constexpr Classes<5> densities{{1.02, 1.2, 1.5, 2, 2.6}};
    const auto onsetOf = [&](std::size_t place) { return strokes[strokes.chords[place].first].onset; };
    for (std::size_t place = 0; place < m_chords.size(); ++place) {
        const std::size_t first = place - std::min(place, passage);
        const std::size_t last = std::min(place + passage, m_chords.size() - 1);
        const auto struck = double(strokes.chords[last].last - strokes.chords[first].first);
        m_chords[place] = {
            .length = place + 1 < m_chords.size() ? float(onsetOf(place + 1) - onsetOf(place)) : longTime,
            .low = std::uint8_t(strokes[strokes.chords[place].first].key),
            .high = std::uint8_t(strokes[strokes.chords[place].last - 1].key),
            .pace = std::uint8_t(paces.of((onsetOf(last) - onsetOf(first)) / std::max(double(last - first), 1.0))),
            .density = std::uint8_t(densities.of(struck / double(last + 1 - first))),
        };
    }

    std::vector<Break> breaks(m_chords.size() + 1, Break::Rest); // Before each chord.
    double release = 0;
    for (std::size_t place = 1, stroke = 0; place < m_chords.size(); ++place) {
        for (; stroke < strokes.chords[place].first; ++stroke)
            release = std::max(release, strokes[stroke].offset);
        const Chord& before = m_chords[place - 1];
        const Chord& chord = m_chords[place];
        const bool rests = onsetOf(place) - release > 0.15 + 0.3 * before.length;
        const bool lingers = before.length > 0.35F && before.length > 1.8F * chord.length;
        breaks[place] = rests                                       ? Break::Rest
                        : chord.low - before.high > interval::sixth ? Break::LeapUp
                        : before.low - chord.high > interval::sixth ? Break::LeapDown
                        : lingers                                   ? Break::LongNote
                                                                    : Break::None;
    }
    lookAlong(-1, breaks, otherHandAfter);
    lookAlong(1, breaks, otherHandAfter);
    findPeriods();
    findKeysOfGroups(strokes, breaks);
}

void OutlineFeatures::lookAlong(int direction, std::span<const Break> breaks,
                                std::span<const std::uint32_t> otherHandAfter)
{
    const auto oneMore = [](int count) { return std::uint8_t(std::min(count + 1, farthest)); };
    const std::size_t which = direction < 0 ? 0 : 1;
    for (std::size_t done = 0; done < m_chords.size(); ++done) {
        const std::size_t place = direction < 0 ? done : m_chords.size() - 1 - done;
        Chord& chord = m_chords[place];
        Side& side = chord.sides[which];
        side = {.end = breaks[place + which], .low = chord.low, .high = chord.high};
        if (done == 0)
            continue;
        const std::size_t neighbour = direction < 0 ? place - 1 : place + 1;
        const Side& beyond = m_chords[neighbour].sides[which];
        if (side.end == Break::None) {
            side.toEnd = oneMore(beyond.toEnd);
            side.end = side.toEnd < farthest ? beyond.end : Break::None;
            side.low = std::min(side.low, beyond.low);
            side.high = std::max(side.high, beyond.high);
        }
        if (compareLengths(m_chords[neighbour].length, chord.length) == 1)
            side.evenNotes = oneMore(beyond.evenNotes);
        if (otherHandAfter[neighbour] == otherHandAfter[place])
            side.withoutOtherHand = oneMore(beyond.withoutOtherHand);
    }
}

/// A figure comes again where four steps in a row are the same, but for the keys' colours.
void OutlineFeatures::findPeriods()
{
    constexpr std::size_t stepsInFigure = 4;
    std::vector<int> steps(m_chords.size());
    for (std::size_t place = 1; place < steps.size(); ++place)
        steps[place] = keyPosition(m_chords[place].high) - keyPosition(m_chords[place - 1].high);
    const auto note = [](Side& side, int period) {
        side.period = side.period == 0 ? std::uint8_t(period) : side.period;
    };
    for (const int period : periods) {
        const auto lag = std::size_t(period);
        for (std::size_t place = 1, alike = 0; place + lag < steps.size(); ++place) {
            alike = (alike + 1) * std::size_t(std::abs(steps[place] - steps[place + lag]) <= 1);
            if (alike < stepsInFigure)
                continue;
            const std::size_t middle = place - stepsInFigure / 2;
            note(m_chords[middle].sides[1], period);
            note(m_chords[middle + lag].sides[0], period);
        }
    }
}

void OutlineFeatures::findKeysOfGroups(const Strokes& strokes, std::span<const Break> breaks)
{
    for (IndexRange group; group.last < m_chords.size();) {
        group = {group.last, group.last + 1};
        while (breaks[group.last] == Break::None)
            ++group.last;
        const int low = m_chords[group.first].sides[1].low;
        std::uint64_t keys = 0;
        for (std::size_t n = strokes.chords[group.first].first; n < strokes.chords[group.last - 1].last; ++n)
            keys |= std::uint64_t{1} << std::min(strokes[n].key - low, lastBit);
        for (Chord& chord : std::span(m_chords).subspan(group.first, group.size()))
            chord.keysOfGroup = keys;
    }
}

void OutlineFeatures::describe(const Strokes& strokes, std::size_t n, FeatureRows& rows) const
{
    describeGroup(strokes[n], rows);
    describeRhythm(strokes[n].chord, rows);
    describeVoices(strokes, n, rows);
    describeKeysAhead(strokes, n, rows);
}

void OutlineFeatures::describeGroup(const Stroke& stroke, FeatureRows& rows) const
{
    constexpr int keyCounts = 7;
    constexpr int widths = 10;
    const Chord& chord = m_chords[stroke.chord];
    for (const Side& side : chord.sides) {
        addJoint(rows, true, {{int(side.end), int(Break::Kinds)}, {side.toEnd, farthest + 1}});
        rows.addIf(side.end != Break::None, spread(stroke.key - side.low), spreads);
        rows.addIf(side.end != Break::None, spread(side.high - stroke.key), spreads);
    }
    const auto& [before, after] = chord.sides;
    const bool isShort = before.end != Break::None && after.end != Break::None;
    const int below = stroke.key - std::min(before.low, after.low);
    const int above = std::max(before.high, after.high) - stroke.key;
    const int keysAbove = std::popcount(chord.keysOfGroup >> std::min(below, lastBit)) - 1;
    const int keysBelow = std::popcount(chord.keysOfGroup) - 1 - keysAbove;
    addJoint(rows, isShort, {{keysBelow, keyCounts}, {keysAbove, keyCounts}});
    addJoint(rows, isShort, {{whiteKeysIn(below), widths}, {whiteKeysIn(above), widths}});
}

void OutlineFeatures::describeRhythm(std::size_t place, FeatureRows& rows) const
{
    constexpr int widestShift = 3;
    constexpr int densities = 6;
    const Chord& chord = m_chords[place];
    const auto lengthAt = [&](int lag) {
        const std::size_t other = place + std::size_t(lag); // Wraps around before the start.
        return std::pair(other < m_chords.size() ? compareLengths(m_chords[other].length, chord.length) : 2, 3);
    };
    addJoint(rows, true, {lengthAt(-2), lengthAt(-1), lengthAt(1), lengthAt(2)});
    const auto& [before, after] = chord.sides;
    addJoint(rows, true, {{before.withoutOtherHand, farthest}, {after.withoutOtherHand, farthest}});
    rows.add(chord.pace, decltype(paces)::count);
    rows.add(chord.density, densities);
    for (const auto& [side, again] : {std::pair(before, place - before.period), {after, place + after.period}}) {
        rows.add(side.evenNotes, farthest + 1);
        const int shift = (keyPosition(m_chords[again].high) - keyPosition(chord.high)) / 2;
        addJoint(rows, side.period > 0,
                 {{side.period, periods.back() + 1}, {std::max(shift + widestShift, 0), 2 * widestShift + 1}});
    }
}

/// Where a key lies among those of the chords beside it, and how the outer voices move.
void OutlineFeatures::describeVoices(const Strokes& strokes, std::size_t n, FeatureRows& rows) const
{
    enum Role : std::uint8_t { Single, Lowest, Highest, Inner, Roles };
    constexpr int keyCounts = 4;
    constexpr int steps = decltype(stepsAndLeaps)::count;
    constexpr int widths = 16;
    const std::size_t place = strokes[n].chord;
    const Chord& chord = m_chords[place];
    const int key = strokes[n].key;
    const Role role = chord.low == chord.high ? Single
                      : key == chord.low      ? Lowest
                      : key == chord.high     ? Highest
                                              : Inner;
    const auto coloursOf = [](const Chord& each) {
        return std::pair(2 * int(isBlack(each.low)) + int(isBlack(each.high)), 4);
    };

    for (const std::size_t beside : {place - 1, place + 1}) { // Wraps around before the start.
        const std::size_t shown = beside < m_chords.size() ? beside : place;
        const Chord& other = m_chords[shown];
        const bool present = shown != place && (role != Single || other.low != other.high);
        int below = 0;
        int above = 0;
        for (std::size_t stroke = strokes.chords[shown].first; present && stroke < strokes.chords[shown].last;
             ++stroke) {
            below += int(strokes[stroke].key < key);
            above += int(strokes[stroke].key > key);
        }
        const bool isShared = below + above < int(strokes.chords[shown].size());
        addJoint(rows, present, {{below, keyCounts}, {above, keyCounts}, {int(isShared), 2}});
        addJoint(
            rows, present,
            {{role, Roles}, {stepOrLeap(other.high - chord.high), steps}, {stepOrLeap(other.low - chord.low), steps}});
        addJoint(rows, present, {{role, Roles}, coloursOf(other)});
    }
    addJoint(rows, role != Single, {{chord.high - chord.low, widths}, {role, Roles}, coloursOf(chord)});
}

} // namespace pollex
