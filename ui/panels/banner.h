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

    /// The same, for an offer that holds only until `sender` emits `signal`.
    template <typename Sender, typename Signal>
    void offer(const QString& text, const QString& button, std::function<void()> action, const Sender& sender,
               Signal signal)
    {
        tell(text, button, std::move(action));
        m_expiry = connect(&sender, signal, this, &QWidget::hide, Qt::SingleShotConnection);
    }

    /// Empty while it is hidden.
    [[nodiscard]] QString text() const;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QLabel* m_label;
    QPushButton* m_button;
    std::function<void()> m_action;
    QMetaObject::Connection m_expiry;
};

} // namespace pollex
