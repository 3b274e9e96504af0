#pragma once

#include <QObject>

#include <optional>
#include <vector>

namespace pollex {

/// The chosen notes, and the current one, which keys act on and move from.
class Selection : public QObject {
    Q_OBJECT

public:
    using QObject::QObject;

    /// In ascending order.
    [[nodiscard]] const std::vector<std::size_t>& notes() const { return m_notes; }
    [[nodiscard]] bool contains(std::size_t note) const;
    [[nodiscard]] std::optional<std::size_t> current() const { return m_current; }

    /// Where a range that is extended started.
    [[nodiscard]] std::optional<std::size_t> anchor() const { return m_anchor; }

    /// `current` is by default the first of the notes, and `anchor` the current one.
    void select(std::vector<std::size_t> notes, std::optional<std::size_t> current = {},
                std::optional<std::size_t> anchor = {});
    void toggle(std::size_t note);
    void clear() { select({}); }

signals:
    void changed();

private:
    std::vector<std::size_t> m_notes;
    std::optional<std::size_t> m_current;
    std::optional<std::size_t> m_anchor;
};

} // namespace pollex
