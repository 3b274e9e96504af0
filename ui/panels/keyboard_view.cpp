#include "ui/panels/keyboard_view.h"

#include "core/music/keyboard.h"
#include "ui/document/qt_text.h"
#include "ui/view/signs.h"

namespace pollex {

KeyboardView::KeyboardView(QWidget* parent) : QWidget(parent)
{
    setAccessibleName(tr("Keyboard"));
    setLarge(false);
}

void KeyboardView::setNaming(Naming naming)
{
    m_naming = naming;
    update();
}

void KeyboardView::setLarge(bool large)
{
    setFixedHeight(large ? 130 : 62);
    m_radius = large ? 16 : 8.5;
}

void KeyboardView::showPressedKeys(const std::vector<int>& keys, const std::vector<int>& wrong)
{
    if (keys == m_pressed && wrong == m_wrong)
        return;
    m_pressed = keys;
    m_wrong = wrong;
    update();
}

void KeyboardView::showNotes(std::span<const Note> notes, std::span<const Touch> fingering,
                             std::span<const std::size_t> chosen)
{
    std::vector<Key> keys;
    for (const std::size_t note : chosen)
        keys.push_back({notes[note].key(), notes[note].hand, fingering[note]});
    if (keys != m_keys) {
        m_keys = std::move(keys);
        update();
    }
}

QRectF KeyboardView::rectOf(int key) const
{
    const double white = width() / 52.0;
    const double middle = (keyPosition(key) - keyPosition(lowestPianoKey) + 1) * white / 2;
    return isBlack(key) ? QRectF(middle - 0.32 * white, 0, 0.64 * white, 0.6 * height())
                        : QRectF(middle - white / 2, 0, white - 1, height());
}

void KeyboardView::paintEvent(QPaintEvent* /*event*/)
{
    const Theme theme = Theme::light();
    const bool dark = palette().color(QPalette::Base).lightness() < 128;
    QPainter painter(this);
    Canvas canvas(painter);
    painter.setRenderHint(QPainter::Antialiasing, false);
    canvas.box(rect(), theme.faintInk);
    for (const bool black : {false, true}) {
        for (int key = lowestPianoKey; key <= highestPianoKey; ++key) {
            const auto down = std::ranges::find(m_keys, key, &Key::key);
            const QColor resting = std::ranges::count(m_pressed, key) > 0 ? theme.leftOut
                                   : black                                ? theme.ink
                                   : dark                                 ? QColor(0xc9ccd1)
                                                                          : theme.background;
            if (isBlack(key) == black)
                canvas.box(rectOf(key).adjusted(0, 1, 0, 0), std::ranges::count(m_wrong, key) > 0 ? theme.alarm
                                                             : down != m_keys.end() ? theme.note[down->hand]
                                                                                    : resting);
        }
    }
    painter.setRenderHint(QPainter::Antialiasing);
    canvas.text(rectOf(60).adjusted(-8, 0, 8, -1), Qt::AlignHCenter | Qt::AlignBottom, pitchText(Pitch(), m_naming), 9,
                theme.faintInk);
    const auto spotOn = [&](int key) {
        return QPointF(rectOf(key).center().x(), rectOf(key).bottom() - 1.3 * m_radius);
    };
    for (const int key : m_wrong)
        canvas.label(spotOn(key), "×", 2.2 * m_radius, true, theme.background);
    for (const auto& [key, hand, touch] : m_keys)
        if (touch && key >= lowestPianoKey && key <= highestPianoKey)
            paintHead(canvas, theme, spotOn(key), m_radius, hand, HeadStyle::Pinned, toQt(touch.label()), true);
}

} // namespace pollex
