#pragma once

#include "core/music/piece.h"
#include "ui/settings/project_choices.h"

#include <QRectF>

namespace pollex {

/// What is drawn, on screen or on paper.
struct RollOptions {
    PitchAxis axis = PitchAxis::Staff;
    LaneMode lanes = LaneMode::Circles;
    PerHand<bool> hands{true, true};
    bool legend = true;
    bool forPrint = false; ///< Larger digits, and pins look like suggestions.
    bool blanks = false;   ///< Each finger becomes an empty head to write it in.
    bool study = true;     ///< Or else the lanes show the working fingering alone, and no model is named.
    bool showsLeftOut = true;

    bool operator==(const RollOptions&) const = default;
};

/// How far a piece reaches, which decides the scales.
struct Extent {
    int lowKey = 48;
    int highKey = 72;
    int lowStep = 23; ///< The grand staff and a little more is always shown.
    int highStep = 47;
    double end = 0;
    double longestNote = 0;
    double usualGap = 0.25; ///< Between a hand's chords, in its quicker passages.

    Extent() = default;
    /// `usualGap` is the one that this share of the gaps between a hand's notes is shorter than.
    explicit Extent(std::span<const Note> notes, double quickShare = 0.2);
};

/// Where everything lies in one picture of the roll: the one place that turns time, pitch and fingers into pixels.
class Geometry {
public:
    static constexpr double gutter = 58;

    Geometry(const QRectF& frame, const RollOptions& options, const Extent& extent, bool hasComments, double start,
             double pixelsPerSecond);

    /// The frame height that gives each staff step, or each two keys, `step` pixels.
    [[nodiscard]] static double heightFor(double step, const RollOptions& options, const Extent& extent,
                                          bool hasComments);

    // The bands span the frame's width. A hidden one has no height.
    [[nodiscard]] const QRectF& frame() const { return m_frame; }
    [[nodiscard]] const QRectF& ruler() const { return m_ruler; }
    [[nodiscard]] const QRectF& comments() const { return m_comments; }
    [[nodiscard]] const QRectF& lane(Hand hand) const { return m_lanes[hand]; }
    [[nodiscard]] const QRectF& roll() const { return m_roll; }
    [[nodiscard]] const QRectF& legend() const { return m_legend; }

    /// All that moves with time: right of the gutter and above the legend.
    [[nodiscard]] QRectF body() const;

    [[nodiscard]] double pixelsPerSecond() const { return m_pixelsPerSecond; }
    [[nodiscard]] double xAt(double time) const
    {
        return m_frame.left() + gutter + (time - m_start) * m_pixelsPerSecond;
    }
    [[nodiscard]] double timeAt(double x) const { return m_start + (x - m_frame.left() - gutter) / m_pixelsPerSecond; }

    /// A row is a staff step or a key, by the axis.
    [[nodiscard]] double rowHeight() const { return m_rowHeight; }
    [[nodiscard]] double yOfRow(double row) const { return m_bottomRowY - (row - m_lowRow) * m_rowHeight; }
    [[nodiscard]] double yOf(Pitch pitch) const
    {
        return yOfRow(m_axis == PitchAxis::Staff ? pitch.staffStep() : pitch.key());
    }

    /// The left hand's lane has the thumb on top, so that both thumbs face the roll.
    [[nodiscard]] double yOf(Hand hand, Finger finger) const;
    [[nodiscard]] Finger fingerAt(Hand hand, double y) const;
    [[nodiscard]] double fingerSpacing() const { return m_fingerSpacing; }

    [[nodiscard]] double headRadius() const { return m_headRadius; }

    /// As in a score, a head steps to the right where it would cover one below it.
    [[nodiscard]] QPointF head(std::span<const Note> notes, std::size_t note) const;
    [[nodiscard]] QRectF bar(const Note& note) const;

private:
    QRectF m_frame;
    QRectF m_ruler;
    QRectF m_comments;
    PerHand<QRectF> m_lanes;
    QRectF m_roll;
    QRectF m_legend;
    PitchAxis m_axis;
    double m_start;
    double m_pixelsPerSecond;
    double m_lowRow = 0;
    double m_bottomRowY = 0;
    double m_rowHeight = 1;
    double m_fingerSpacing = 0;
    double m_headRadius = 0;
};

} // namespace pollex
