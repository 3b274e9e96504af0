#pragma once

#include <QObject>
#include <QPointF>

#include <optional>
#include <vector>

class QMouseEvent;
class QRubberBand;

namespace pollex {

class Document;
class ScoreView;
class Transport;

/// What the mouse does on the score: select, set the cursor, open a comment, show tooltips.
class ScorePointer : public QObject {
    Q_OBJECT

public:
    ScorePointer(ScoreView& view, Document& document, Transport& transport);

signals:
    void commentActivated(std::size_t index);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    [[nodiscard]] QPointF inLayout(QPointF point) const;
    [[nodiscard]] std::vector<std::size_t> notesDragged(QPointF from, QPointF to) const;
    void press(const QMouseEvent& event);
    void release(const QMouseEvent& event);

    ScoreView& m_view;
    Document& m_document;
    Transport& m_transport;
    QRubberBand* m_band;
    std::optional<QPointF> m_corner; ///< Of a band that is being drawn, in the layout.
};

} // namespace pollex
