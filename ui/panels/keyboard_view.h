#pragma once

#include "core/music/piece.h"
#include "ui/settings/note_names.h"

#include <QWidget>

namespace pollex {

/// A piano keyboard that shows the keys that are down, each with its finger.
class KeyboardView : public QWidget {
    Q_OBJECT

public:
    struct Key {
        int key = 0;
        Hand hand = Hand::Right;
        Touch touch;

        bool operator==(const Key&) const = default;
    };

    explicit KeyboardView(QWidget* parent = nullptr);

    /// Shows the keys of `chosen` among `notes`, with their fingers.
    void showNotes(std::span<const Note> notes, std::span<const Touch> fingering, std::span<const std::size_t> chosen);
    /// They are shaded, and the wrong ones among them red, with a cross.
    void showPressedKeys(const std::vector<int>& keys, const std::vector<int>& wrong);
    [[nodiscard]] const std::vector<int>& pressedKeys() const { return m_pressed; }
    [[nodiscard]] const std::vector<int>& wrongKeys() const { return m_wrong; }
    /// For reading from a distance.
    void setLarge(bool large);
    void setNaming(Naming naming);
    [[nodiscard]] const std::vector<Key>& keys() const { return m_keys; }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    [[nodiscard]] QRectF rectOf(int key) const;

    std::vector<Key> m_keys;
    std::vector<int> m_pressed;
    std::vector<int> m_wrong;
    double m_radius = 0;
    Naming m_naming = Naming::Letters;
};

} // namespace pollex
