#include "core/models/crf/stroke_features.h"

#include "core/models/crf/feature_classes.h"
#include "core/models/crf/outline_features.h"
#include "core/music/chords.h"
#include "core/music/hand/grip.h"
#include "core/music/keyboard.h"

#include <bit>
#include <cmath>
#include <utility>

namespace pollex {
namespace {

using namespace feature_classes;

// In semitones.
constexpr Classes<6> gapsBetweenHands{{-6, 0, 2.5, 5.5, 9.5, 16}};
// In seconds.
constexpr Classes<4> rests{{0.05, 0.2, 0.5, 1.2}};
// As ratios: the time to the next chord to that from the last, and a note's length to the time to the next chord.
constexpr Classes<6> paceChanges{{0.2, 0.4, 0.7, 1.4, 2.5, 5}};
constexpr Classes<5> articulations{{0.3, 0.7, 1.5, 2.5, 4.5}};

constexpr int octave = 12;
constexpr int colours = 2;
constexpr int hands = 2;
constexpr int directions = 2;
constexpr int fingers = fingerCount;

Strokes strokesOf(const HandPart& part, int version)
{
    std::vector<Note> notes = part.notes;
    if (version >= 3)
        leaveToPedalInGoodTime(notes, part.hand, part.size);
    else if (version == 2)
        leaveToPedal(notes, part.hand, part.size);
    return {notes, part.hand};
}

} // namespace

StrokeFeatures::StrokeFeatures(const HandPart& part, Origin origin, int version)
    : m_hand(part.hand), m_origin(origin), m_version(version), m_strokes(strokesOf(part, version)),
      m_held(m_strokes.size())
{
    const Strokes other(part.otherHand, part.hand);
    m_otherHand.reserve(other.chords.size());
    m_chords.reserve(m_strokes.chords.size());
    m_otherHandAfter.reserve(m_strokes.chords.size());
    for (const IndexRange chord : other.chords)
        m_otherHand.push_back(other[chord.last - 1]);

    std::vector<Stroke> down;
    double release = 0;
    std::uint32_t sounded = 0;
    for (const IndexRange range : m_strokes.chords) {
        const std::span<const Stroke> struck = std::span(m_strokes.all).subspan(range.first, range.size());
        const double onset = struck.front().onset;
        std::erase_if(down, [&](const Stroke& stroke) { return stroke.offset <= onset + 2 * holdTolerance; });
        for (std::size_t n = range.first; n < range.last; ++n) {
            Held& held = m_held[n];
            held.count = static_cast<int>(down.size());
            for (const Stroke& stroke : down) {
                held.below = std::max(held.below, m_strokes[n].key - stroke.key);
                held.above = std::max(held.above, stroke.key - m_strokes[n].key);
            }
            release = std::max(release, m_strokes[n].offset);
        }
        down.insert(down.end(), struck.begin(), struck.end());
        m_chords.push_back({onset, release, struck.front().key, struck.back().key, static_cast<int>(struck.size())});
        while (sounded < m_otherHand.size() && m_otherHand[sounded].onset <= onset + chordWindow)
            ++sounded;
        m_otherHandAfter.push_back(sounded);
    }
    if (version >= 2)
        findPositions();
    if (version >= 3)
        m_outline = std::make_shared<OutlineFeatures>(m_strokes, m_otherHandAfter);
}

void StrokeFeatures::findPositions()
{
    constexpr int fifth = 7;
    m_positions.resize(m_strokes.size());
    std::array<int, 2 * (highestKey + 1)> uses{};
    std::vector<int> keys; // Ascending.
    for (std::size_t first = 0, last = 0; last < m_strokes.size();) {
        const auto fits = [&](int key) {
            return keys.empty() || uses[static_cast<std::size_t>(key)] > 0 ||
                   (keys.size() < fingerCount && std::max(keys.back(), key) - std::min(keys.front(), key) <= fifth);
        };
        for (; !fits(m_strokes[last].key); ++first)
            if (--uses[static_cast<std::size_t>(m_strokes[first].key)] == 0)
                std::erase(keys, m_strokes[first].key);
        for (; last < m_strokes.size() && fits(m_strokes[last].key); ++last)
            if (const int key = m_strokes[last].key; uses[static_cast<std::size_t>(key)]++ == 0)
                keys.insert(std::ranges::lower_bound(keys, key), key);
        for (Position& position : std::span(m_positions).subspan(first, last - first))
            if (last - first > position.strokes)
                position = {keys.front(), keys.back(), last - first};
    }
}

void StrokeFeatures::describePosition(std::size_t n, FeatureRows& rows) const
{
    constexpr Classes<4> lengths{{5.5, 8.5, 13.5, 24.5}};
    constexpr int places = 8;
    const auto [low, high, strokes] = m_positions[n];
    const int length = strokes == m_strokes.size() ? decltype(lengths)::count - 1 : lengths.of(double(strokes));
    const int place = (m_strokes[n].key - low) * places + high - low;
    rows.add(place * decltype(lengths)::count + length, places * places * decltype(lengths)::count);
    rows.addIf(length > 1, place, places * places);
}

/// Exact shapes, which are what method books go by.
void StrokeFeatures::describeShape(std::size_t n, FeatureRows& rows) const
{
    constexpr int gaps = 7;
    constexpr int steps = 2 * gaps + 1;
    const Stroke& stroke = m_strokes[n];
    const IndexRange chord = m_strokes.chords[stroke.chord];
    int shape = static_cast<int>(n - chord.first);
    for (std::size_t upper = chord.first + 1; upper < std::min(chord.last, chord.first + 4); ++upper)
        shape = gaps * shape + std::min(m_strokes[upper].key - m_strokes[upper - 1].key, gaps) - 1;
    rows.addIf(chord.size() == 3, shape, 3 * gaps * gaps);
    rows.addIf(chord.size() == 4, shape, 4 * gaps * gaps * gaps);

    const auto stepTo = [&](int lag) {
        const Stroke* other = strokeAt(n, lag);
        const Stroke* nearer = strokeAt(n, lag < 0 ? lag + 1 : lag - 1);
        return other == nullptr ? gaps : gaps + std::clamp(other->key - nearer->key, -gaps, gaps);
    };
    const bool single = chord.size() == 1;
    for (const auto& [one, other] : {std::pair(-1, 1), {1, 2}, {-1, -2}})
        rows.addIf(single, stepTo(one) * steps + stepTo(other), steps * steps);
    rows.addIf(single, stroke.key % octave * steps + stepTo(1), octave * steps);

    // In double notes, the fingers go by the key and by where the scale goes.
    const Chord* after = chordAt(n, 1);
    const int course = after == nullptr ? 1 : 1 + std::clamp(after->high - m_chords[stroke.chord].high, -1, 1);
    rows.addIf(chord.size() == 2,
               ((int(n - chord.first) * hands + int(m_hand == Hand::Left)) * 3 + course) * octave + stroke.key % octave,
               2 * hands * 3 * octave);
}

std::size_t StrokeFeatures::count()
{
    return countOf(1);
}

std::size_t StrokeFeatures::countOf(int version)
{
    return StrokeFeatures({.notes = {Note()}}, Origin::Piece, version).describe({0, 1}).featureCount();
}

FeatureRows StrokeFeatures::describe(IndexRange range) const
{
    FeatureRows rows;
    for (std::size_t n = range.first; n < range.last; ++n) {
        describeKey(n, rows);
        describeNeighbours(n, rows);
        describeTiming(n, rows);
        describeCourse(n, -1, rows);
        describeCourse(n, 1, rows);
        describeHolding(n, rows);
        describeOtherHand(n, rows);
        if (m_version >= 2) {
            describePosition(n, rows);
            describeShape(n, rows);
        }
        if (m_version >= 3)
            m_outline->describe(m_strokes, n, rows);
        rows.endRow();
    }
    return rows;
}

const Stroke* StrokeFeatures::strokeAt(std::size_t n, int lag) const
{
    const std::size_t index = n + static_cast<std::size_t>(lag); // Wraps around before the start.
    return index < m_strokes.size() ? &m_strokes[index] : nullptr;
}

const StrokeFeatures::Chord* StrokeFeatures::chordAt(std::size_t n, int lag) const
{
    const std::size_t index = m_strokes[n].chord + static_cast<std::size_t>(lag);
    return index < m_chords.size() ? &m_chords[index] : nullptr;
}

void StrokeFeatures::describeKey(std::size_t n, FeatureRows& rows) const
{
    const Stroke& stroke = m_strokes[n];
    const Chord& chord = m_chords[stroke.chord];
    const auto place = static_cast<int>(n - m_strokes.chords[stroke.chord].first);
    constexpr int lowestRegister = 48;
    constexpr int keysInRegister = 8;
    constexpr int registers = 9;
    rows.add(int(m_hand == Hand::Left), hands);
    rows.addIf(m_origin == Origin::Backward, 0, 1);
    rows.add(stroke.key % octave, octave);
    rows.add(int(isBlack(stroke.key)), colours);
    rows.add((stroke.key - lowestRegister) / keysInRegister, registers);
    rows.add(std::min(chord.size - 1, fingers - 1) * fingers + std::min(place, fingers - 1), fingers * fingers);

    if (m_version < 3)
        describeKeysNearby(n, rows);
    rows.addIf(chord.size > 1, spread(stroke.key - chord.low), spreads);
    rows.addIf(chord.size > 1, spread(chord.high - stroke.key), spreads);
}

/// The pitch classes nearby stand for the key signature, which many files lack.
void StrokeFeatures::describeKeysNearby(std::size_t n, FeatureRows& rows) const
{
    constexpr int nearby = 7;
    std::array<int, octave> classes{};
    std::size_t count = 0;
    unsigned seen = 0;
    for (int lag = -nearby; lag <= nearby; ++lag)
        if (const Stroke* other = strokeAt(n, lag))
            seen |= 1U << static_cast<unsigned>(other->key % octave);
    for (; seen != 0; seen &= seen - 1)
        classes[count++] = std::countr_zero(seen) + octave * (m_strokes[n].key % octave);
    rows.addEach(std::span(classes).first(count), octave * octave);
}

void StrokeFeatures::describeNeighbours(std::size_t n, FeatureRows& rows) const
{
    const Stroke& stroke = m_strokes[n];
    constexpr int colouredReach = 2;
    constexpr int colourings = 1 << (2 * colouredReach + 1);
    constexpr int steps = decltype(stepsAndLeaps)::count;
    constexpr int chordSizes = 4;
    int colouring = 0;
    int turn = 0;
    for (const int lag : {-4, -3, -2, -1, 1, 2, 3, 4}) {
        const Stroke* other = strokeAt(n, lag);
        const int key = other != nullptr ? other->key : stroke.key;
        const int whiteKeys = static_cast<int>(keyPosition(key) - keyPosition(stroke.key));
        rows.add(other != nullptr ? signedSpread(whiteKeys) : signedSpreads, signedSpreads + 1);
        if (std::abs(lag) <= colouredReach)
            colouring = colours * colouring + int(isBlack(key));
        if (std::abs(lag) == 1) {
            const bool together = other != nullptr && other->chord == stroke.chord;
            rows.add(signedSpread(key - stroke.key) + (together ? signedSpreads : 0), 2 * signedSpreads);
            turn = steps * turn + stepOrLeap(key - stroke.key);
        }
    }
    rows.add(colours * colouring + int(isBlack(stroke.key)), colourings);
    rows.add(turn, steps * steps);

    for (const int lag : {-2, -1, 1, 2}) {
        const Chord* found = chordAt(n, lag);
        const Chord& chord = found != nullptr ? *found : m_chords[stroke.chord];
        const bool chordal = found != nullptr && chord.size + m_chords[stroke.chord].size > 2;
        rows.addIf(chordal, signedSpread(chord.low - stroke.key), signedSpreads);
        rows.addIf(chordal, signedSpread(chord.high - stroke.key), signedSpreads);
        rows.addIf(chordal, chord.size - 1, chordSizes);
    }
}

void StrokeFeatures::describeTiming(std::size_t n, FeatureRows& rows) const
{
    const Stroke& stroke = m_strokes[n];
    const Chord& chord = m_chords[stroke.chord];
    const Chord* before = chordAt(n, -1);
    const Chord* after = chordAt(n, 1);
    constexpr double longTime = 4;
    constexpr double leastTime = 0.01;
    const double since = before != nullptr ? chord.onset - before->onset : longTime;
    const double until = after != nullptr ? after->onset - chord.onset : longTime;
    const double restBefore = before != nullptr ? chord.onset - before->release : longTime;
    const double restAfter = after != nullptr ? after->onset - chord.release : longTime;
    paces.addTo(rows, since);
    paces.addTo(rows, until);
    paceChanges.addTo(rows, until / std::max(since, leastTime));
    articulations.addTo(rows, (stroke.offset - stroke.onset) / std::max(until, leastTime));
    rests.addTo(rows, restBefore);
    rests.addTo(rows, restAfter);
}

/// Where the hand comes from or goes to.
void StrokeFeatures::describeCourse(std::size_t n, int direction, FeatureRows& rows) const
{
    // How far each part looks, in chords or strokes.
    const int rangeReach = m_version < 3 ? 16 : 4;
    constexpr int returnReach = 12;
    constexpr int positionReach = 8;
    constexpr int longestRun = 15;
    constexpr int edgeReach = 8;

    const int key = m_strokes[n].key;
    int low = key;
    int high = key;
    for (int distance = 1, nextReported = 2; distance <= rangeReach; ++distance) {
        if (const Chord* chord = chordAt(n, direction * distance)) {
            low = std::min(low, chord->low);
            high = std::max(high, chord->high);
        }
        if (distance == nextReported) {
            nextReported *= 2;
            rows.add(spread(key - low), spreads);
            rows.add(spread(high - key), spreads);
        }
    }

    // The keys that are played before the hand must leave an octave's span tell how many fingers each side needs.
    const auto available =
        static_cast<int>(std::min<std::size_t>(direction < 0 ? n : m_strokes.size() - 1 - n, returnReach));
    const auto keyAt = [&, here = &m_strokes[n]](int distance) { return here[direction * distance].key; };
    unsigned visited = 0; // A bit for each key, from an octave below.
    low = high = key;
    for (int distance = 1; distance <= std::min(available, positionReach); ++distance) {
        low = std::min(low, keyAt(distance));
        high = std::max(high, keyAt(distance));
        visited |= unsigned(high - low <= octave) << std::clamp(keyAt(distance) - key + octave, 0, 2 * octave);
    }
    unsigned returns = 0;
    for (int distance = 1; distance <= available; ++distance)
        returns |= unsigned(keyAt(distance) == key) << distance;
    rows.add(std::countr_zero(returns) % std::numeric_limits<unsigned>::digits, returnReach + 1);
    const int keysBelow = std::min(std::popcount(visited % (1U << octave)), fingers);
    const int keysAbove = std::min(std::popcount(visited >> (octave + 1)), fingers);
    rows.add(keysBelow * (fingers + 1) + keysAbove, (fingers + 1) * (fingers + 1));

    int run = 0;
    int end = key;
    for (int slope = 0; run < longestRun; ++run) {
        const Stroke* other = strokeAt(n, direction * (run + 1));
        if (other == nullptr || other->key == end || (other->key - end) * slope < 0)
            break;
        slope = other->key - end;
        end = other->key;
    }
    rows.addSigned(end < key ? -run : run, longestRun);
    rows.add(signedSpread(end - key), signedSpreads);

    // Where a long run starts or turns says much about its tonic, and so about where the thumb goes.
    constexpr int longRun = 3;
    const int place = key % octave + (m_hand == Hand::Left ? octave : 0);
    rows.addIf(run >= longRun, directions * place + int(end < key), directions * hands * octave);
    rows.addIf(run >= longRun && end < key, octave * (key % octave) + end % octave, octave * octave);
    const std::size_t toEdge = direction < 0 ? n : m_strokes.size() - 1 - n;
    rows.addIf(toEdge < edgeReach, static_cast<int>(toEdge), edgeReach);
}

void StrokeFeatures::describeHolding(std::size_t n, FeatureRows& rows) const
{
    constexpr int mostHeld = 3;
    constexpr int chordsAhead = 8;
    const Held& held = m_held[n];
    rows.addIf(held.count > 0, held.count - 1, mostHeld);
    rows.addIf(held.below > 0, spread(held.below), spreads);
    rows.addIf(held.above > 0, spread(held.above), spreads);

    const Stroke& stroke = m_strokes[n];
    int below = 0;
    int above = 0;
    for (int distance = 1; distance <= chordsAhead; ++distance) {
        const Chord* chord = chordAt(n, distance);
        if (chord == nullptr || stroke.offset <= chord->onset + 2 * holdTolerance)
            break;
        below = std::max(below, stroke.key - chord->low);
        above = std::max(above, chord->high - stroke.key);
    }
    rows.addIf(below > 0, spread(below), spreads);
    rows.addIf(above > 0, spread(above), spreads);
}

void StrokeFeatures::describeOtherHand(std::size_t n, FeatureRows& rows) const
{
    const Stroke& stroke = m_strokes[n];
    const std::uint32_t sounded = m_otherHandAfter[stroke.chord];
    const Stroke& other = sounded > 0 ? m_otherHand[sounded - 1] : stroke;
    constexpr double longRest = 0.5;
    const bool playing = sounded > 0 && other.offset > stroke.onset - longRest;
    rows.addIf(playing, gapsBetweenHands.of(stroke.key - other.key), decltype(gapsBetweenHands)::count);
    rows.addIf(playing, int(other.onset >= stroke.onset - chordWindow), 2);
}

} // namespace pollex
