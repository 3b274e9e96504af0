#include "ui/document/document.h"
#include "ui/document/qt_text.h"
#include "ui/roll/layers.h"
#include <QFontMetricsF>

namespace pollex {
namespace {

void paintLedgerLines(Canvas& canvas, const Scene& scene, const Note& note)
{
    constexpr int middleC = 35;
    const Geometry& geometry = scene.geometry;
    const int step = note.pitch.staffStep();
    const double half = geometry.headRadius() + 4;
    const auto line = [&](int at) {
        canvas.box({geometry.xAt(note.onset) - half, geometry.yOfRow(at) - 0.5, 2 * half, 1}, scene.theme.line);
    };
    for (int at = middleC + 12; at <= step; at += 2)
        line(at);
    for (int at = middleC - 12; at >= step; at -= 2)
        line(at);
    if (step == middleC)
        line(middleC);
}

HeadStyle styleOf(const Scene& scene, std::size_t note)
{
    const RollContent& content = scene.content;
    if (!content.pins.empty() && content.pins[note])
        return HeadStyle::Pinned;
    const Touch& touch = content.working[note];
    const bool doubtful = touch && !content.probabilities.empty() &&
                          content.probabilities[note][indexOf(touch.finger())] < Document::doubtBelow;
    return doubtful ? HeadStyle::Doubtful : HeadStyle::Suggestion;
}

void paintLeftOut(Canvas& canvas, const Scene& scene, std::size_t note)
{
    const double radius = scene.geometry.headRadius();
    paintHandShape(canvas, scene.head(note), 0.5 * radius, 0, scene.notes()[note].hand, scene.theme.leftOut);
    if (!scene.options.forPrint)
        return;
    canvas.label(scene.head(note) - QPointF(0.9 * radius, 0), "(", 1.8 * radius, false, scene.theme.ink);
    canvas.label(scene.head(note) + QPointF(0.9 * radius, 0), ")", 1.8 * radius, false, scene.theme.ink);
}

void paintFinger(Canvas& canvas, const Scene& scene, std::size_t n)
{
    const Note& note = scene.notes()[n];
    const QPointF centre = scene.head(n);
    const double radius = scene.geometry.headRadius();
    const Touch& touch = scene.content.working[n];
    if (const auto proposed = scene.state.proposed.find(n); proposed != scene.state.proposed.end())
        paintHead(canvas, scene.theme, centre, radius, note.hand, HeadStyle::Proposed,
                  QString::number(numberOf(proposed->second)), true);
    else if (note.isLeftOut())
        paintLeftOut(canvas, scene, n);
    else if (touch && scene.options.blanks)
        paintHead(canvas, scene.theme, centre, radius, note.hand, HeadStyle::Suggestion, {}, scene.options.forPrint);
    else if (touch)
        paintHead(canvas, scene.theme, centre, radius, note.hand, styleOf(scene, n), toQt(touch.label()),
                  scene.options.forPrint);
    else
        paintHandShape(canvas, centre, 0.6 * radius, 0, note.hand, scene.theme.deepNote[note.hand]);
}

void paintAccidental(Canvas& canvas, const Scene& scene, const Note& note)
{
    const int count = std::abs(note.pitch.alteration());
    const double radius = scene.geometry.headRadius();
    const bool sharp = note.pitch.alteration() > 0;
    canvas.label(QPointF(scene.geometry.xAt(note.onset), scene.geometry.yOf(note.pitch)) -
                     QPointF(radius * (1.15 + 0.35 * count), sharp ? 0 : 0.3 * radius),
                 QString(count, sharp ? u'♯' : u'♭'), 1.9 * radius, false, scene.theme.ink);
}

/// Each on the first side of its head where it meets no head and no other name; in a crowd, some are left out.
void paintNames(Canvas& canvas, const Scene& scene)
{
    const double radius = scene.geometry.headRadius();
    const double size = 1.3 * radius;
    const QFontMetricsF metrics(Canvas::font(size, false));
    std::vector<QRectF> taken;
    taken.reserve(2 * scene.visible.size());
    for (const std::size_t n : scene.visible)
        taken.emplace_back(scene.head(n) - QPointF(radius, radius), QSizeF(2 * radius, 2 * radius));
    for (const std::size_t n : scene.visible) {
        const Note& note = scene.notes()[n];
        if (!scene.content.names.areFor(note.hand) || note.isLeftOut() || note.onset < scene.timeInView().start - 1e-6)
            continue;
        const QString name = noteName(note.pitch, scene.content.names.naming);
        QRectF box(0, 0, metrics.horizontalAdvance(name), size);
        const QPointF reach(radius + box.width() / 2 + 1, radius + size / 2 + 1);
        for (const QPointF side : {QPointF(reach.x(), -0.75 * size), QPointF(0, -reach.y()), QPointF(0, reach.y())}) {
            box.moveCenter(scene.head(n) + side);
            if (std::ranges::none_of(taken, [&](const QRectF& other) { return other.intersects(box); })) {
                canvas.text(taken.emplace_back(box), Qt::AlignCenter | Qt::TextDontClip, name, size, scene.theme.ink);
                break;
            }
        }
    }
}

} // namespace

void paintNotes(Canvas& canvas, const Scene& scene)
{
    const Geometry& geometry = scene.geometry;
    const Theme& theme = scene.theme;
    const RollState& state = scene.state;
    const bool heads = scene.showsHeads();
    const bool onStaff = heads && scene.options.axis == PitchAxis::Staff;
    const auto isAmong = [](std::span<const std::size_t> notes, std::size_t n) {
        return std::ranges::binary_search(notes, n);
    };

    for (const std::size_t n : scene.visible) {
        const Note& note = scene.notes()[n];
        const QRectF bar = geometry.bar(note);
        if (onStaff)
            paintLedgerLines(canvas, scene, note);
        if (isAmong(state.selected, n))
            canvas.box(bar.adjusted(0, -2, 1, 2), theme.selection);
        if (note.isLeftOut()) {
            canvas.box(bar.adjusted(0, bar.height() / 3, 0, -bar.height() / 3), theme.leftOut);
            continue;
        }
        const auto pedalled = std::ranges::equal_range(scene.content.pedalled, n, {}, &PedalledNote::note);
        const double held =
            pedalled.empty() ? bar.width() : std::min(bar.width(), pedalled.front().held * geometry.pixelsPerSecond());
        canvas.box({bar.topLeft(), QSizeF(held, bar.height())}, theme.note[note.hand]);
        if (held < bar.width())
            canvas.box(bar.adjusted(held, bar.height() / 4, 0, -bar.height() / 4), faded(theme.note[note.hand], 0.4));
    }
    for (const std::size_t n : scene.visible) {
        const Note& note = scene.notes()[n];
        if (state.highlight > 0 && isAmong(state.highlighted, n))
            canvas.disc(scene.head(n), geometry.headRadius() + 6, faded(theme.highlight, 0.85 * state.highlight));
        if (heads && isAmong(state.selected, n))
            paintHandShape(canvas, scene.head(n), geometry.headRadius() + 2.2, 0, note.hand, theme.selection);
    }
    if (heads) {
        for (const std::size_t n : scene.visible)
            if (onStaff && scene.notes()[n].pitch.alteration() != 0 &&
                scene.notes()[n].onset >= scene.timeInView().start - 1e-6)
                paintAccidental(canvas, scene, scene.notes()[n]);
        for (const std::size_t n : scene.visible)
            if (scene.notes()[n].onset >= scene.timeInView().start - 1e-6)
                paintFinger(canvas, scene, n);
        if (scene.content.names.notes != NamedNotes::None)
            paintNames(canvas, scene);
    }
    if (state.current) {
        const Note& note = scene.notes()[*state.current];
        paintHandShape(canvas, scene.head(*state.current), geometry.headRadius() + 3.5, 0, note.hand, theme.selection);
        paintFinger(canvas, scene, *state.current);
    }
}

} // namespace pollex
