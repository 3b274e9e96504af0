#pragma once

#include "core/music/finger.h"

#include <QAbstractButton>

namespace pollex {

/// A finger with its probability as a bar. It is a button, so a click, the keyboard or a screen reader can choose it.
class FingerBar : public QAbstractButton {
    Q_OBJECT

public:
    explicit FingerBar(Finger finger, QWidget* parent = nullptr);

    /// `inUse` for the finger that the note has.
    void setProbability(double probability, bool inUse);
    [[nodiscard]] double probability() const { return m_probability; }
    [[nodiscard]] QSize sizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    double m_probability = 0;
    bool m_inUse = false;
};

} // namespace pollex
