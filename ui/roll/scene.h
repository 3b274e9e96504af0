#pragma once

#include "core/analysis/playability.h"
#include "core/analysis/review.h"
#include "core/formats/score.h"
#include "core/live/trips.h"
#include "core/models/trellis.h"
#include "ui/roll/geometry.h"
#include "ui/view/canvas.h"
#include "ui/view/theme.h"

namespace pollex {

class Document;

/// A view of what the roll shows. Each list by note is empty or has an entry per note.
struct RollContent {
    const Piece* piece = nullptr;
    Extent extent;
    std::span<const Touch> working;
    std::span<const Touch> pins;
    std::span<const Touch> estimate;
    std::span<const Touch> compared;
    std::span<const FingerProbabilities> probabilities;
    std::span<const Reference> references;
    std::span<const Finding> findings;
    std::span<const Comment> comments;
    QString estimateTitle;
    QString comparedTitle;
    std::span<const PedalledNote> pedalled;
    std::span<const Trip> trips;
    NoteNames names;

    [[nodiscard]] static RollContent of(const Document& document, const Extent& extent);
};

/// What the user is doing, which only the screen shows.
struct RollState {
    std::span<const std::size_t> selected;
    std::optional<std::size_t> current;
    std::span<const std::size_t> highlighted;
    double highlight = 0;                   ///< From 1 down to 0.
    std::map<std::size_t, Finger> proposed; ///< An alternative on trial, or a circle being dragged.
    std::optional<double> cursor;
    std::optional<TimeSpan> loop;
};

/// All that a layer needs to paint one picture.
struct Scene {
    const RollContent& content;
    const RollState& state;
    const RollOptions& options;
    const Geometry& geometry;
    const Theme& theme;

    /// The notes that reach into the picture and whose hand is shown; only every so many where pixels are too few.
    std::vector<std::size_t> visible;

    /// The mean distance in pixels between the chords of the busier hand in view, by which layers shed detail.
    double spacing = 0;

    /// With a `window`, notes that start after it, or end before it, are left out even if there is room for them.
    Scene(const RollContent& rollContent, const RollState& rollState, const RollOptions& rollOptions,
          const Geometry& rollGeometry, const Theme& rollTheme, std::optional<TimeSpan> window = {});

    [[nodiscard]] const std::vector<Note>& notes() const { return content.piece->notes; }
    [[nodiscard]] QPointF head(std::size_t note) const { return geometry.head(notes(), note); }
    [[nodiscard]] TimeSpan timeInView() const { return m_window; }

    /// Whether notes are far enough apart for digits.
    [[nodiscard]] bool showsHeads() const { return options.forPrint || spacing >= 1.45 * geometry.headRadius(); }

private:
    TimeSpan m_window;
};

} // namespace pollex
