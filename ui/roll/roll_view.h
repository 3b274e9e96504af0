#pragma once

#include "ui/roll/scene.h"

#include <QAbstractScrollArea>
#include <QVariantAnimation>

namespace pollex {

/// The piano roll of the paper's Fig. 8: it paints a document, and scrolls and zooms. `RollPointer` adds the mouse.
class RollView : public QAbstractScrollArea {
    Q_OBJECT

public:
    explicit RollView(Document& document, QWidget* parent = nullptr);

    [[nodiscard]] const RollOptions& options() const { return m_options; }
    void setOptions(const RollOptions& options);

    [[nodiscard]] Geometry rollGeometry() const;
    [[nodiscard]] TimeSpan timeInView() const;
    [[nodiscard]] const Extent& extent() const { return m_extent; }

    /// The note whose head or bar is at a point of the viewport, or whose working finger is there in a lane.
    [[nodiscard]] std::optional<std::size_t> noteAt(QPointF point) const;

    /// Keeps the time under `x` where it is; by default the current note, or else the middle.
    void zoom(double factor, std::optional<double> x = {});
    void zoomToFit();
    void zoomToRead();
    void centreOn(double time);
    void reveal(double time);

    /// The view follows the cursor while it moves.
    void setCursorTime(std::optional<double> time);
    [[nodiscard]] std::optional<double> cursorTime() const { return m_state.cursor; }
    void setLoop(std::optional<TimeSpan> loop);
    void setProposed(std::map<std::size_t, Finger> fingers);
    [[nodiscard]] const std::vector<std::size_t>& highlighted() const { return m_highlighted; }

    /// Shows a take in place of the document, until called with nothing.
    void showLive(std::function<RollContent()> content);
    [[nodiscard]] bool isLive() const { return m_live != nullptr; }

signals:
    void viewMoved();
    void painted();

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void scrollContentsBy(int dx, int dy) override;
    bool viewportEvent(QEvent* event) override;

private:
    [[nodiscard]] RollContent content() const;
    [[nodiscard]] Geometry geometryOf(const RollContent& content) const;
    [[nodiscard]] double secondsInView() const;
    [[nodiscard]] double earliestStart() const;
    void moveTo(double start);
    void fitPitches();

    Document& m_document;
    std::function<RollContent()> m_live;
    RollOptions m_options;
    RollState m_state;
    Extent m_extent;
    Extent m_shownExtent; ///< With the pitch range of the music near the view.
    double m_start = 0;
    double m_pixelsPerSecond = 100;
    std::vector<std::size_t> m_highlighted;
    QVariantAnimation m_fade;
    QImage m_frame;
};

} // namespace pollex
