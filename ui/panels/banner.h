#pragma once

#include <QFrame>

#include <functional>

class QLabel;
class QPushButton;

namespace pollex {

/// A line above the roll for what the user should know but need not answer. It stays until it is closed or replaced.
class Banner : public QFrame {
    Q_OBJECT

public:
    explicit Banner(QWidget* parent = nullptr);

    /// `text` is plain. With a `button`, clicking that runs `action` and closes the banner.
    void tell(const QString& text, const QString& button = {}, std::function<void()> action = {});

    /// Empty while it is hidden.
    [[nodiscard]] QString text() const;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QLabel* m_label;
    QPushButton* m_button;
    std::function<void()> m_action;
};

} // namespace pollex
