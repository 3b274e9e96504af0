#include "ui/roll/geometry.h"

#include "core/music/chords.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace pollex {
namespace {

constexpr double rulerHeight = 22;
constexpr double commentsHeight = 22;
constexpr double legendHeight = 24;
constexpr double rollMargin = 12;
constexpr double printedLane = 78;

std::pair<int, int> rowsOf(PitchAxis axis, const Extent& extent)
{
    return axis == PitchAxis::Staff ? std::pair(extent.lowStep, extent.highStep)
                                    : std::pair(extent.lowKey, extent.highKey);
}

double fixedHeight(const RollOptions& options, bool hasComments)
{
    return rulerHeight + (hasComments ? commentsHeight : 0) + (options.legend ? legendHeight : 0);
}

int laneCount(const RollOptions& options)
{
    return options.lanes == LaneMode::Hidden ? 0 : int(options.hands.right) + int(options.hands.left);
}

} // namespace

Extent::Extent(std::span<const Note> notes, double quickShare)
{
    PerHand<double> latest{-1e9, -1e9};
    std::vector<double> gaps;
    for (const Note& note : notes) {
        lowKey = std::min(lowKey, note.key());
        highKey = std::max(highKey, note.key());
        lowStep = std::min(lowStep, note.pitch.staffStep());
        highStep = std::max(highStep, note.pitch.staffStep());
        end = std::max(end, note.offset);
        longestNote = std::max(longestNote, note.duration());
        if (const double gap = note.onset - std::exchange(latest[note.hand], note.onset);
            gap > 2.2 * chordWindow && gap < 4)
            gaps.push_back(gap);
    }
    if (!gaps.empty()) {
        const auto quick = gaps.begin() + static_cast<std::ptrdiff_t>(quickShare * double(gaps.size()));
        std::ranges::nth_element(gaps, quick);
        usualGap = std::min(*quick, 0.4);
    }
}

Geometry::Geometry(const QRectF& frame, const RollOptions& options, const Extent& extent, bool hasComments,
                   double start, double pixelsPerSecond)
    : m_frame(frame), m_axis(options.axis), m_start(start), m_pixelsPerSecond(pixelsPerSecond)
{
    const double free = std::max(frame.height() - fixedHeight(options, hasComments), 60.0);
    const double laneHeight = options.forPrint ? printedLane : std::round(std::clamp(free * 0.17, 50.0, 130.0));
    double top = frame.top();
    const auto next = [&](double height) {
        return QRectF(frame.left(), std::exchange(top, top + height), frame.width(), height);
    };
    const auto nextLane = [&](Hand hand) {
        return next(options.lanes != LaneMode::Hidden && options.hands[hand] ? laneHeight : 0);
    };
    m_ruler = next(rulerHeight);
    m_comments = next(hasComments ? commentsHeight : 0);
    m_lanes.right = nextLane(Hand::Right);
    m_roll = next(std::max(free - laneCount(options) * laneHeight, 40.0));
    m_lanes.left = nextLane(Hand::Left);
    m_legend = next(options.legend ? legendHeight : 0);

    const auto [low, high] = rowsOf(options.axis, extent);
    m_lowRow = low;
    m_rowHeight =
        std::min((m_roll.height() - 2 * rollMargin) / (high - low), options.axis == PitchAxis::Staff ? 14.0 : 16.0);
    m_bottomRowY = m_roll.center().y() + m_rowHeight * (high - low) / 2;
    m_fingerSpacing = laneHeight / 5.4;
    const double third = m_rowHeight * (options.axis == PitchAxis::Staff ? 2 : 3);
    m_headRadius = std::clamp(third / 2 + 0.3, 6.5, 10.5);
}

double Geometry::heightFor(double step, const RollOptions& options, const Extent& extent, bool hasComments)
{
    const auto [low, high] = rowsOf(options.axis, extent);
    return fixedHeight(options, hasComments) + laneCount(options) * printedLane + 2 * rollMargin +
           (high - low) * (options.axis == PitchAxis::Staff ? step : step * 2 / 3);
}

QRectF Geometry::body() const
{
    return {QPointF(m_frame.left() + gutter, m_frame.top()), m_legend.topRight()};
}

double Geometry::yOf(Hand hand, Finger finger) const
{
    return m_lanes[hand].center().y() + (numberOf(finger) - 3) * m_fingerSpacing * (hand == Hand::Right ? -1 : 1);
}

Finger Geometry::fingerAt(Hand hand, double y) const
{
    return std::ranges::min(allFingers, {}, [&](Finger finger) { return std::abs(yOf(hand, finger) - y); });
}

QPointF Geometry::head(std::span<const Note> notes, std::size_t note) const
{
    constexpr std::size_t largestChord = 10;
    const std::size_t first = note - std::min(note, largestChord);
    const std::span<const Note> near = notes.subspan(first, std::min(notes.size() - first, 2 * largestChord));
    bool aside = false;
    for (const Note* upper = &notes[note]; upper != nullptr;) {
        const Note* below = nullptr;
        for (const Note& other : near)
            if (std::abs(other.onset - upper->onset) <= chordWindow && other.key() < upper->key() &&
                yOf(other.pitch) - yOf(upper->pitch) < 1.5 * m_headRadius &&
                (below == nullptr || other.key() > below->key()))
                below = &other;
        aside ^= below != nullptr;
        upper = below;
    }
    return {xAt(notes[note].onset) + (aside ? 1.7 * m_headRadius : 0), yOf(notes[note].pitch)};
}

QRectF Geometry::bar(const Note& note) const
{
    const double height = std::clamp(m_rowHeight * (m_axis == PitchAxis::Staff ? 0.95 : 1), 3.0, 10.0);
    const double width = note.duration() * m_pixelsPerSecond;
    return {xAt(note.onset), yOf(note.pitch) - height / 2, std::max(width - (width > 6 ? 1.5 : 0), 1.0), height};
}

} // namespace pollex
