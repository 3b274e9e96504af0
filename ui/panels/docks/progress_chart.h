#pragma once

#include "core/live/take_result.h"

#include <QWidget>

class QPagedPaintDevice;

namespace pollex {

class Document;
struct Theme;

/// How the selected bars, or else the whole piece, have gone from day to day: the share of right notes, and the tempo.
class ProgressChart : public QWidget {
    Q_OBJECT

public:
    struct Point {
        QString label;
        TakeResult result;
    };

    explicit ProgressChart(Document& document, QWidget* parent = nullptr);

    /// One for each day or, while there is only one day, for each take.
    [[nodiscard]] std::vector<Point> points() const;
    void print(QPagedPaintDevice& paper) const;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    [[nodiscard]] IndexRange passage() const;
    [[nodiscard]] QString passageText() const;
    void paint(QPainter& painter, const QRectF& frame, const Theme& theme) const;

    Document& m_document;
};

} // namespace pollex
