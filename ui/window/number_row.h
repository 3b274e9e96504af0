#pragma once

#include <QObject>

class QWidget;

namespace pollex {

/// Lets the number row reach a window's shortcuts on layouts where its digits need Shift, such as AZERTY and Czech.
class NumberRow : public QObject {
    Q_OBJECT

public:
    explicit NumberRow(QWidget& window);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    QWidget& m_window;
};

} // namespace pollex
