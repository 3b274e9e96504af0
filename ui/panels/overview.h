#pragma once

#include <QImage>
#include <QWidget>

namespace pollex {

class Document;
class RollView;
class Transport;

/// The whole piece, or the take so far, in a strip: the right hand's difficulty above the middle and the left's below,
/// the unplayable places, and a frame around what the roll shows. A click or a drag moves the roll.
class Overview : public QWidget {
    Q_OBJECT

public:
    Overview(Document& document, Transport& transport, RollView& view, QWidget* parent = nullptr);

signals:
    void placeChosen(double time);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override { mouseMoveEvent(event); }
    void mouseMoveEvent(QMouseEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    [[nodiscard]] double xAt(double time) const;
    void paintPiece();

    Document& m_document;
    Transport& m_transport;
    RollView& m_view;
    double m_paintedEnd = 0;
    QImage m_piece; ///< What does not change with scrolling; null when it is out of date.
};

} // namespace pollex
