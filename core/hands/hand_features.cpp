#include "core/hands/hand_features.h"

#include "core/music/chords.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace pollex {
namespace {

/// A set of intervals from the note in question: exact up to a tenth, and coarser beyond.
class Intervals {
public:
    static constexpr int values = 43;

    [[nodiscard]] static int indexOf(int rise)
    {
        const int size = std::abs(rise) <= 16 ? std::abs(rise) : 17 + bucket(std::abs(rise), {19, 23, 24, 31});
        return values / 2 + (rise < 0 ? -size : size);
    }

    void insert(int rise) { m_bits |= std::uint64_t{1} << static_cast<unsigned>(indexOf(rise)); }

    void addTo(FeatureRows& rows) const
    {
        std::array<int, values> members{};
        std::size_t count = 0;
        for (std::uint64_t bits = m_bits; bits != 0; bits &= bits - 1)
            members[count++] = std::countr_zero(bits);
        rows.addEach(std::span(members).first(count), values);
    }

private:
    std::uint64_t m_bits = 0;
};

int pace(double seconds)
{
    return bucket(seconds, {0.001, 0.07, 0.12, 0.2, 0.35, 0.6, 1.2});
}

} // namespace

HandFeatures::HandFeatures(std::span<const Note> notes, std::span<const std::optional<Hand>> known, bool streaming)
    : m_streaming(streaming)
{
    constexpr double widestChord = 0.05;
    // Played notes that have been written down are one chord where the page says so, however ragged it was.
    const auto timeOf = [&](std::size_t n) {
        return notes[n].marks.has(NoteMark::Grace) ? notes[n].onset : notes[n].beat();
    };
    for (std::size_t first = 0, last = 0; first < notes.size(); first = last) {
        for (; last < notes.size() && timeOf(last) <= timeOf(first) + widestChord; ++last)
            m_rows.push_back({notes[first].onset, notes[last].onset, notes[last].offset, last, notes[last].key(),
                              known.empty() ? std::nullopt : known[last]});
        std::ranges::sort(std::span(m_rows).subspan(first), {},
                          [](const Row& row) { return std::pair(row.key, row.note); });
    }
}

std::size_t HandFeatures::count(bool streaming)
{
    return HandFeatures(std::array{Note()}, {}, streaming).describe({0, 1}).featureCount();
}

const HandFeatures::Row* HandFeatures::visible(std::size_t row, int lag) const
{
    const std::size_t index = row + static_cast<std::size_t>(lag); // Wraps around before the start.
    // A later chord is seen only if all of it must have sounded by then; its order depends on all of its notes.
    const bool unheard = m_streaming && index < size() && m_rows[index].onset > m_rows[row].onset + lookAhead / 2;
    return index < size() && !unheard ? &m_rows[index] : nullptr;
}

bool HandFeatures::continuesLine(std::size_t row) const
{
    const auto isAlone = [&](std::size_t n) {
        return (n == 0 || m_rows[n - 1].onset != m_rows[n].onset) &&
               (n + 1 == size() || m_rows[n + 1].onset != m_rows[n].onset);
    };
    const Row& before = m_rows[row - 1];
    const Row& self = m_rows[row];
    return isAlone(row - 1) && isAlone(row) && std::abs(self.key - before.key) <= 2 && self.onset - before.onset < 1.2;
}

FeatureRows HandFeatures::describe(IndexRange range) const
{
    FeatureRows rows;
    for (std::size_t row = range.first; row < range.last; ++row) {
        const Row& self = m_rows[row];
        rows.add((self.key - 30) / 2, 34);
        rows.add((self.key - 28) / 7, 10);
        rows.addIf(self.known.has_value(), int(self.known == Hand::Left), 2);
        describeChord(row, rows);
        describeSide(row, -1, rows);
        if (!m_streaming) {
            rows.add(pace(self.offset - self.ownOnset), 8);
            describeSide(row, 1, rows);
        }
        rows.endRow();
    }
    return rows;
}

void HandFeatures::describeChord(std::size_t row, FeatureRows& rows) const
{
    const Row& self = m_rows[row];
    Intervals struck;
    Intervals releasedAlike;
    std::array<int, 2> counts{};
    for (const int direction : {-1, 1}) {
        int& count = counts[direction > 0 ? 1 : 0];
        int outermost = self.key;
        for (const Row* other = nullptr;
             count < 8 && (other = visible(row, direction * (count + 1))) != nullptr && other->onset == self.onset;
             ++count) {
            struck.insert(other->key - self.key);
            outermost = other->key;
            if (!m_streaming && std::abs(other->offset - self.offset) < 0.04 + 0.1 * (self.offset - self.onset))
                releasedAlike.insert(other->key - self.key);
        }
        rows.add(Intervals::indexOf(outermost - self.key), Intervals::values);
    }
    rows.add(std::min(counts[0], 5) * 6 + std::min(counts[1], 5), 36);
    struck.addTo(rows);
    releasedAlike.addTo(rows);
}

void HandFeatures::describeSide(std::size_t row, int direction, FeatureRows& rows) const
{
    const Row& self = m_rows[row];
    Intervals overlapping;
    std::array<Intervals, 3> byDistance;
    std::array<std::pair<int, int>, 2> ranges{};
    double nearestTime = 0;
    double keySum = 0;
    double weights = 0;
    for (int distance = 1; distance <= 32; ++distance) {
        const Row* other = visible(row, direction * distance);
        const int rise = other != nullptr ? other->key - self.key : 0;
        if (distance <= 3)
            rows.addIf(other != nullptr, Intervals::indexOf(rise), Intervals::values);
        if (other == nullptr || other->onset == self.onset)
            continue;
        const double apart = std::abs(other->onset - self.onset);
        const bool isNext = nearestTime == 0 || apart == nearestTime;
        nearestTime = isNext ? apart : nearestTime;
        if (direction < 0 ? other->offset > self.onset + 0.06 : self.offset > other->onset + 0.06)
            overlapping.insert(rise);
        if (isNext || (apart < 0.9 && distance <= 16))
            byDistance[isNext ? 0 : apart < 0.35 ? 1 : 2].insert(rise);
        for (std::size_t reach = apart < 0.6 || isNext ? 0 : 1; reach < ranges.size() && apart < 3; ++reach)
            ranges[reach] = {std::min(ranges[reach].first, rise), std::max(ranges[reach].second, rise)};
        keySum += rise / (1 + apart);
        weights += 1 / (1 + apart);
    }
    rows.add(pace(nearestTime), 8);
    overlapping.addTo(rows);
    for (const Intervals& intervals : byDistance)
        intervals.addTo(rows);
    for (const auto& [low, high] : ranges) {
        rows.add(-low / 3, 16);
        rows.add(high / 3, 16);
    }
    rows.addIf(weights > 0, static_cast<int>(keySum / (weights + 1e-9) / 2 + 12), 24);
}

} // namespace pollex
