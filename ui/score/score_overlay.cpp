#include "ui/score/score_overlay.h"

#include "core/music/ornaments.h"
#include "ui/document/document.h"
#include "ui/document/qt_text.h"
#include "ui/document/transport.h"
#include "ui/score/labels/labels.h"
#include "ui/view/change_glow.h"
#include "ui/view/signs.h"

#include <QPainter>

namespace pollex {
namespace {

void fillRounded(QPainter& painter, const QRectF& box, double margin, double radius, const QColor& colour)
{
    painter.setPen(Qt::NoPen);
    painter.setBrush(colour);
    painter.drawRoundedRect(box.adjusted(-margin, -margin, margin, margin), radius, radius);
}

} // namespace

void ScoreOverlay::paintBehind(QPainter& painter, std::size_t system) const
{
    const ScoreSystem& line = layout.systems()[system];
    const QRectF band = line.staves.adjusted(0, -staffSpace, 0, staffSpace);
    for (const PageFault& fault : line.faults) {
        fillRounded(painter, fault.box, staffSpace / 2, staffSpace / 2, faded(theme.alarm, 0.15));
        painter.fillRect(QRectF(fault.box.topLeft() - QPointF(0, staffSpace / 2), QSizeF(fault.box.width(), 40)),
                         theme.alarm);
    }
    if (const auto loop = transport.loop()) {
        const ScoreLayout::Place from = layout.placeOf(loop->start);
        const ScoreLayout::Place to = layout.placeOf(loop->end - 1e-3);
        if (from.system <= system && system <= to.system)
            painter.fillRect(QRectF(QPointF(from.system == system ? from.x - staffSpace : band.left(), band.top()),
                                    QPointF(to.system == system ? to.x - staffSpace : band.right(), band.bottom())),
                             faded(theme.selection, 0.12));
    }
    if (const auto cursor = transport.cursor(); cursor && layout.placeOf(*cursor).system == system)
        painter.fillRect(
            QRectF(layout.placeOf(*cursor).x - 0.2 * staffSpace, band.top(), 0.4 * staffSpace, band.height()),
            faded(transport.guidance().unsure ? theme.faintInk : theme.selection, 0.55));
    for (const Label& label : line.labels) {
        if (label.kind == Label::Kind::Comment)
            fillRounded(painter, label.box, 40, 60, theme.comment);
        else if (label.kind == Label::Kind::Digit && glow.strength() > 0 &&
                 std::ranges::binary_search(glow.notes(), label.note))
            fillRounded(painter, label.box, 110, 200, faded(theme.highlight, 0.85 * glow.strength()));
    }
    for (const ScoreSystem::Head& head : line.heads) {
        if (head.leads && std::ranges::count(transport.guidance().missing, head.note) > 0)
            fillRounded(painter, head.box, 70, 180, faded(theme.awaited, 0.35));
        else if (head.note == document.selection().current())
            fillRounded(painter, head.box, 70, 180, faded(theme.selection, 0.3));
    }
}

void ScoreOverlay::paintInFront(QPainter& painter, std::size_t system) const
{
    const ScoreSystem& line = layout.systems()[system];
    const std::vector<Note>& notes = document.notes();
    for (const ScoreSystem::Head& head : line.heads) {
        if (std::ranges::count(transport.notesDown(), head.note) > 0)
            ScoreSystem::paint(painter, line.shapes[head.shape], theme.note[notes[head.note].hand]);
        else if (document.selection().contains(head.note))
            ScoreSystem::paint(painter, line.shapes[head.shape], theme.selection);
        for (const Trip& trip : std::ranges::equal_range(document.takes().trips(), head.note, {}, &Trip::note))
            if (head.leads)
                paintTrip(painter, theme, head.box.center(), staffSpace, trip);
        if (head.leads && std::ranges::binary_search(document.analysis().findings, head.note, {}, &Finding::note)) {
            ScoreSystem::paint(painter, line.shapes[head.shape], theme.alarm);
            painter.save();
            painter.translate(head.box.topRight() + QPointF(0.9 * staffSpace, 0));
            painter.scale(staffSpace / 9, staffSpace / 9);
            Canvas canvas(painter);
            paintWarningSign(canvas, theme, {});
            painter.restore();
        }
    }
    for (const Label& label : line.labels) {
        if (label.kind == Label::Kind::Digit)
            paintDigit(painter, label);
        else
            paintLabel(painter, label, theme.ink,
                       label.kind == Label::Kind::Comment ? theme.comment : theme.background);
        if (label.bracket)
            paintBracket(painter, layout.headOf(label.note)->second, notes[label.note].hand == Hand::Right, theme.ink);
    }
}

/// As on the roll, a pin is filled, round for the right hand and square for the left, and a doubtful finger is grey.
void ScoreOverlay::paintDigit(QPainter& painter, Label label) const
{
    const Content& content = document.content();
    const std::size_t note = label.note;
    const Hand hand = content.notes()[note].hand;
    const auto trial = proposed.find(note);
    const Touch touch = trial != proposed.end() ? Touch(hand, trial->second) : document.working()[note];
    if (!touch)
        return;
    label.text = toQt(printedLabel(content.notes()[note], touch));
    const QPointF middle = label.box.center();
    label.box.setSize(sizeOf(label));
    label.box.moveCenter(middle);

    const bool awaited = std::ranges::count(transport.guidance().missing, note) > 0;
    const bool selected = trial != proposed.end() || document.selection().contains(note) || awaited;
    const bool filled = trial != proposed.end() || content.pins[note];
    const bool doubtful = !filled && document.isDoubtful(note) && !transport.isFollowing();
    const QColor colour = awaited    ? theme.awaited
                          : selected ? theme.selection
                          : doubtful ? theme.faintInk
                                     : theme.deepNote[hand];
    const Fingering& essential = document.analysis().essential;
    const DigitChoice::Print print = content.digits[note].print;
    const bool thinnedOut = !essential.empty() && !essential[note] && print != DigitChoice::Print::Always;
    if (thinnedOut && !selected && !filled)
        return;
    painter.setOpacity(thinnedOut || print == DigitChoice::Print::Never ? 0.35 : 1);
    if (filled)
        fillRounded(painter, label.box.adjusted(-20, 0, 20, 0), 20, hand == Hand::Right ? 110 : 20, colour);
    label.covered = label.covered && !filled;
    paintLabel(painter, label, filled ? theme.background : colour, theme.background, !doubtful);
    painter.setPen(QPen(colour, 20));
    if (print != DigitChoice::Print::AsOthers) // Struck out, or underlined.
        painter.drawLine(label.box.bottomLeft() + QPointF(-30, 32),
                         (print == DigitChoice::Print::Never ? label.box.topRight() : label.box.bottomRight()) +
                             QPointF(30, 32));
    painter.setOpacity(1);

    const auto reference =
        comparing ? std::ranges::find_if(content.references, &Reference::visible) : content.references.end();
    const Version* version = versionBeside(document.settings().view.beside, content.versions);
    const Touch beside = version != nullptr                      ? version->fingering[note]
                         : reference != content.references.end() ? reference->fingering[note]
                                                                 : Touch();
    const bool differs = beside && beside.label() != touch.label();
    if (differs || doubtful) {
        painter.setFont(ScoreFont{0.85 * asideFont.size, true, differs}.font());
        painter.setPen(differs ? theme.comparedModel : theme.faintInk);
        painter.drawText(label.box.topRight() + QPointF(filled ? 45 : 5, 0.45 * digitHeight),
                         differs ? toQt(beside.label()) : "?");
    }
}

} // namespace pollex
