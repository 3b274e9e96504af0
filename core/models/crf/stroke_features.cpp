#include "core/models/crf/stroke_features.h"

#include "core/music/chords.h"
#include "core/music/keyboard.h"

#include <bit>
#include <cmath>

namespace pollex {
namespace {

/// From a leap down (0) through a repeated key (5) to a leap up (10).
int contour(int rise)
{
    return bucket(rise, {-9.5, -5.5, -2.5, -1.5, -0.5, 0.5, 1.5, 2.5, 5.5, 9.5});
}

/// Exact up to a ninth and coarser beyond: from 0 to 19.
int spread(int semitones)
{
    return semitones <= 14 ? semitones : 15 + bucket(semitones, {16, 19, 24, 31});
}

int signedSpread(int semitones)
{
    return 19 + (semitones < 0 ? -spread(-semitones) : spread(semitones));
}

constexpr int spreads = 20;
constexpr int signedSpreads = 39;

int pace(double seconds)
{
    return bucket(seconds, {0.07, 0.11, 0.16, 0.23, 0.34, 0.52, 0.85, 1.6});
}

constexpr int paces = 9;

} // namespace

StrokeFeatures::StrokeFeatures(const HandPart& part, Origin origin)
    : m_hand(part.hand), m_origin(origin), m_strokes(part.notes, part.hand), m_held(m_strokes.size())
{
    const Strokes other(part.otherHand, part.hand);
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
}

std::size_t StrokeFeatures::count()
{
    return StrokeFeatures({.notes = {Note()}}).describe({0, 1}).featureCount();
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
    rows.add(int(m_hand == Hand::Left), 2);
    rows.addIf(m_origin == Origin::Backward, 0, 1);
    rows.add(stroke.key % 12, 12);
    rows.add(int(isBlack(stroke.key)), 2);
    rows.add((stroke.key - 48) / 8, 9);
    rows.add(std::min(chord.size - 1, 4) * 5 + std::min(place, 4), 25);

    // The pitch classes nearby stand for the key signature, which many files lack.
    std::array<int, 12> classes{};
    std::size_t count = 0;
    unsigned seen = 0;
    for (int lag = -7; lag <= 7; ++lag)
        if (const Stroke* other = strokeAt(n, lag))
            seen |= 1U << static_cast<unsigned>(other->key % 12);
    for (; seen != 0; seen &= seen - 1)
        classes[count++] = std::countr_zero(seen) + 12 * (stroke.key % 12);
    rows.addEach(std::span(classes).first(count), 144);

    rows.addIf(chord.size > 1, spread(stroke.key - chord.low), spreads);
    rows.addIf(chord.size > 1, spread(chord.high - stroke.key), spreads);
}

void StrokeFeatures::describeNeighbours(std::size_t n, FeatureRows& rows) const
{
    const Stroke& stroke = m_strokes[n];
    int colours = 0;
    int turn = 0;
    for (const int lag : {-4, -3, -2, -1, 1, 2, 3, 4}) {
        const Stroke* other = strokeAt(n, lag);
        const int key = other != nullptr ? other->key : stroke.key;
        const int whiteKeys = static_cast<int>(keyPosition(key) - keyPosition(stroke.key));
        rows.add(other != nullptr ? signedSpread(whiteKeys) : signedSpreads, signedSpreads + 1);
        if (std::abs(lag) <= 2)
            colours = 2 * colours + int(isBlack(key));
        if (std::abs(lag) == 1) {
            const bool together = other != nullptr && other->chord == stroke.chord;
            rows.add(signedSpread(key - stroke.key) + (together ? signedSpreads : 0), 2 * signedSpreads);
            turn = 11 * turn + contour(key - stroke.key);
        }
    }
    rows.add(2 * colours + int(isBlack(stroke.key)), 32);
    rows.add(turn, 121);

    for (const int lag : {-2, -1, 1, 2}) {
        const Chord* found = chordAt(n, lag);
        const Chord& chord = found != nullptr ? *found : m_chords[stroke.chord];
        const bool chordal = found != nullptr && chord.size + m_chords[stroke.chord].size > 2;
        rows.addIf(chordal, signedSpread(chord.low - stroke.key), signedSpreads);
        rows.addIf(chordal, signedSpread(chord.high - stroke.key), signedSpreads);
        rows.addIf(chordal, chord.size - 1, 4);
    }
}

void StrokeFeatures::describeTiming(std::size_t n, FeatureRows& rows) const
{
    const Stroke& stroke = m_strokes[n];
    const Chord& chord = m_chords[stroke.chord];
    const Chord* before = chordAt(n, -1);
    const Chord* after = chordAt(n, 1);
    constexpr double longTime = 4;
    const double since = before != nullptr ? chord.onset - before->onset : longTime;
    const double until = after != nullptr ? after->onset - chord.onset : longTime;
    const double restBefore = before != nullptr ? chord.onset - before->release : longTime;
    const double restAfter = after != nullptr ? after->onset - chord.release : longTime;
    rows.add(pace(since), paces);
    rows.add(pace(until), paces);
    rows.add(bucket(until / std::max(since, 0.01), {0.2, 0.4, 0.7, 1.4, 2.5, 5}), 7);
    rows.add(bucket((stroke.offset - stroke.onset) / std::max(until, 0.01), {0.3, 0.7, 1.5, 2.5, 4.5}), 6);
    rows.add(bucket(restBefore, {0.05, 0.2, 0.5, 1.2}), 5);
    rows.add(bucket(restAfter, {0.05, 0.2, 0.5, 1.2}), 5);
}

/// Where the hand comes from or goes to.
void StrokeFeatures::describeCourse(std::size_t n, int direction, FeatureRows& rows) const
{
    const int key = m_strokes[n].key;
    int low = key;
    int high = key;
    for (int distance = 1; distance <= 16; ++distance) {
        if (const Chord* chord = chordAt(n, direction * distance)) {
            low = std::min(low, chord->low);
            high = std::max(high, chord->high);
        }
        if (distance > 1 && std::has_single_bit(static_cast<unsigned>(distance))) {
            rows.add(spread(key - low), spreads);
            rows.add(spread(high - key), spreads);
        }
    }

    // The keys that are played before the hand must leave an octave's span tell how many fingers each side needs.
    unsigned visited = 0;
    int sameKey = 0;
    low = high = key;
    for (int distance = 1; distance <= 12; ++distance) {
        const Stroke* other = strokeAt(n, direction * distance);
        if (other == nullptr)
            break;
        sameKey = sameKey == 0 && other->key == key ? distance : sameKey;
        low = std::min(low, other->key);
        high = std::max(high, other->key);
        if (high - low <= 12 && distance <= 8)
            visited |= 1U << static_cast<unsigned>(other->key - key + 12);
    }
    rows.add(sameKey, 13);
    rows.add(std::min(std::popcount(visited & 0xFFFU), 5) * 6 + std::min(std::popcount(visited >> 13U), 5), 36);

    int run = 0;
    int end = key;
    for (int slope = 0; run < 15; ++run) {
        const Stroke* other = strokeAt(n, direction * (run + 1));
        if (other == nullptr || other->key == end || (other->key - end) * slope < 0)
            break;
        slope = other->key - end;
        end = other->key;
    }
    rows.addSigned(end < key ? -run : run, 15);
    rows.add(signedSpread(end - key), signedSpreads);

    // Where a long run starts or turns says much about its tonic, and so about where the thumb goes.
    const int place = key % 12 + (m_hand == Hand::Left ? 12 : 0);
    rows.addIf(run >= 3, 2 * place + int(end < key), 48);
    rows.addIf(run >= 3 && end < key, 12 * (key % 12) + end % 12, 144);

    const std::size_t toEdge = direction < 0 ? n : m_strokes.size() - 1 - n;
    rows.addIf(toEdge < 8, static_cast<int>(toEdge), 8);
}

void StrokeFeatures::describeHolding(std::size_t n, FeatureRows& rows) const
{
    const Held& held = m_held[n];
    rows.addIf(held.count > 0, held.count - 1, 3);
    rows.addIf(held.below > 0, spread(held.below), spreads);
    rows.addIf(held.above > 0, spread(held.above), spreads);

    const Stroke& stroke = m_strokes[n];
    int below = 0;
    int above = 0;
    for (int distance = 1; distance <= 8; ++distance) {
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
    const bool playing = sounded > 0 && other.offset > stroke.onset - 0.5;
    rows.addIf(playing, bucket(stroke.key - other.key, {-6, 0, 2.5, 5.5, 9.5, 16}), 7);
    rows.addIf(playing, int(other.onset >= stroke.onset - chordWindow), 2);
}

} // namespace pollex
