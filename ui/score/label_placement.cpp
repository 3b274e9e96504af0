#include "ui/score/label_placement.h"

#include "ui/score/labels.h"

#include <QImage>
#include <QPainter>

#include <algorithm>
#include <map>

namespace pollex {
namespace {

constexpr double stackGap = 42;
constexpr double clearance = 18;

/// Where a system has ink, and where labels stand.
class InkMap {
public:
    InkMap(const ScoreSystem& system, double width)
        : m_area(0, system.bounds.top() - room, width, system.bounds.height() + 2 * room),
          m_ink((m_area.size() / cell).toSize(), QImage::Format_Alpha8)
    {
        m_ink.fill(0);
        QPainter painter(&m_ink);
        painter.scale(1 / cell, 1 / cell);
        painter.translate(-m_area.topLeft());
        system.paint(painter, Qt::black);
    }

    /// In cells. To touch a label is far worse than to touch notation.
    [[nodiscard]] double overlapOf(const QRectF& box) const
    {
        constexpr double ofLabel = 1000;
        const QRectF wide = box.adjusted(-clearance, -clearance, clearance, clearance);
        const QRect cells =
            QRectF((wide.topLeft() - m_area.topLeft()) / cell, wide.size() / cell).toRect() & m_ink.rect();
        int ink = 0;
        for (int y = cells.top(); y <= cells.bottom(); ++y)
            ink += static_cast<int>(std::count_if(m_ink.constScanLine(y) + cells.left(),
                                                  m_ink.constScanLine(y) + cells.right() + 1,
                                                  [](uchar alpha) { return alpha > 24; }));
        const bool onLabel =
            std::any_of(m_labels.lower_bound(wide.left() - m_widest), m_labels.upper_bound(wide.right()),
                        [&](const auto& other) { return other.second.intersects(wide); });
        return ink + (onLabel ? ofLabel : 0);
    }

    void add(const QRectF& box)
    {
        m_labels.emplace(box.left(), box);
        m_widest = std::max(m_widest, box.width());
    }

private:
    static constexpr double cell = 18;
    static constexpr double room = 2 * staffSpace;

    QRectF m_area;
    QImage m_ink;
    std::multimap<double, QRectF> m_labels;
    double m_widest = 0;
};

/// The moves that a stack may make, the least noticeable first. Outward is positive.
const std::vector<QPointF>& nudges()
{
    static const std::vector<QPointF> all = [] {
        std::vector<QPointF> moves;
        for (int outward = -120; outward <= 12 * staffSpace; outward += 30)
            for (const int aside : {0, -40, 40, -80, 80, -120, 120})
                moves.emplace_back(aside, outward);
        std::ranges::stable_sort(moves, {}, [](QPointF move) { return std::abs(move.y()) + 2.5 * std::abs(move.x()); });
        return moves;
    }();
    return all;
}

void settle(std::vector<Label> stack, InkMap& ink, ScoreSystem& system)
{
    const double outward = stack.front().above ? -1 : 1;
    QPointF best;
    double least = std::numeric_limits<double>::max();
    for (auto nudge = nudges().begin(); nudge != nudges().end() && least > 0; ++nudge) {
        const QPointF move(nudge->x(), outward * nudge->y());
        double overlap = 0;
        for (auto label = stack.begin(); label != stack.end() && overlap < least; ++label)
            overlap += ink.overlapOf(label->box.translated(move));
        best = overlap < least ? move : best;
        least = std::min(least, overlap);
    }
    for (Label& label : stack) {
        label.box.translate(best);
        label.covered = least > 0 && ink.overlapOf(label.box) > 0;
    }
    for (const Label& label : stack) {
        ink.add(label.box);
        system.bounds |= label.box.adjusted(0, -stackGap, 0, stackGap);
        system.labels.push_back(label);
    }
}

class Placer {
public:
    Placer(ScoreSystem& system, std::span<const PlannedLabel> planned, double width)
        : m_system(system), m_ink(system, width), m_width(width)
    {
        for (const ScoreSystem::Shape& shape : system.shapes)
            if (shape.note && shape.penWidth > 0)
                m_stems[*shape.note] |= shape.transform.mapRect(shape.path.boundingRect()).adjusted(0, 0, 1, 0);
        for (const ScoreSystem::Slot& slot : system.digitSlots)
            m_slots.emplace(slot.owner, slot.place);
        std::map<std::size_t, std::vector<const PlannedLabel*>> columns;
        std::vector<const PlannedLabel*> words;
        for (const ScoreSystem::Head& head : system.heads) {
            if (!head.leads || !m_heads.emplace(head.note, head.box).second)
                continue;
            for (const PlannedLabel& each : std::ranges::equal_range(
                     planned, head.note, {}, [](const PlannedLabel& one) { return one.label.note; })) {
                if (each.label.kind == Label::Kind::Digit)
                    columns[each.column].push_back(&each);
                else
                    words.push_back(&each);
            }
        }
        for (auto& [column, labels] : columns)
            placeDigits(labels);
        std::ranges::stable_sort(words, {}, [](const PlannedLabel* each) { return each->label.kind; });
        for (const PlannedLabel* each : words)
            placeWords(*each);
    }

private:
    /// Of the lowest two staves, the near edge of the one that lies in the direction of `outward`, taken that way.
    [[nodiscard]] double otherStaff(double outward) const
    {
        const std::map<double, double>& edges = m_system.staffEdges;
        return edges.size() < 2 ? std::numeric_limits<double>::max()
               : outward > 0    ? edges.rbegin()->first
                                : -std::next(edges.rbegin())->second;
    }

    /// Where a stack begins: in its slot, but beyond the heads and stems. Distances are taken outward.
    [[nodiscard]] double innerEdge(std::span<const PlannedLabel* const> labels) const
    {
        const PlannedLabel& outermost = *labels.back();
        const double outward = outermost.label.above ? -1 : 1;
        const auto farSide = [&](const QRectF& box) { return outward * (outward > 0 ? box.bottom() : box.top()); };
        const double head = farSide(m_heads.at(outermost.label.note));
        // For a voice that visits the other staff, the engraver keeps the room at home.
        const double limit = outermost.betweenStaves ? otherStaff(outward) : std::numeric_limits<double>::max();
        double notation = head;
        std::optional<double> room;
        for (const PlannedLabel* each : labels) {
            if (const auto stem = m_stems.find(each->label.note);
                stem != m_stems.end() && farSide(stem->second) + digitHeight + 2 * stackGap < limit)
                notation = std::max(notation, farSide(stem->second));
            for (auto [slot, end] = m_slots.equal_range(each->label.note); slot != end; ++slot)
                if (const double edge = outward * (slot->second.y() - (outward > 0 ? digitHeight : 0));
                    edge > head && edge < limit)
                    room = std::min(room.value_or(edge), edge);
        }
        return outward * std::max(room.value_or(notation), notation + stackGap);
    }

    void placeDigits(std::vector<const PlannedLabel*>& labels)
    {
        const bool above = labels.front()->label.above;
        std::ranges::stable_sort(labels, {}, [&](const PlannedLabel* each) { return above ? each->key : -each->key; });
        // A displaced head does not take its digit along.
        std::vector<double> middles(labels.size());
        std::ranges::transform(labels, middles.begin(),
                               [&](const PlannedLabel* each) { return m_heads.at(each->label.note).center().x(); });
        std::ranges::sort(middles);
        const double x = middles[(middles.size() - 1) / 2];
        double y = innerEdge(labels);
        std::vector<Label> stack;
        for (const PlannedLabel* each : labels) {
            Label& label = stack.emplace_back(each->label);
            const double ofDigits = label.aside.isEmpty() ? label.box.width() : digitFont.widthOf(label.text);
            label.box.moveTo(std::min(x - ofDigits / 2, m_width - label.box.width()),
                             above ? y - label.box.height() : y);
            y += (above ? -1 : 1) * (label.box.height() + stackGap);
        }
        settle(std::move(stack), m_ink, m_system);
    }

    void placeWords(const PlannedLabel& planned)
    {
        Label label = planned.label;
        const QRectF& head = m_heads.at(label.note);
        const auto slot = std::ranges::find(m_system.commentSlots, label.comment, &ScoreSystem::Slot::owner);
        if (label.kind == Label::Kind::Comment && slot != m_system.commentSlots.end()) {
            label.box.moveTo(head.left(), slot->place.y() - 0.9 * commentFont.size);
        } else {
            const double edge = innerEdge(std::array{&planned});
            label.box.moveTo(head.center().x() - label.box.width() / 2, label.above ? edge - label.box.height() : edge);
        }
        label.box.moveLeft(std::max(std::min(label.box.left(), m_width - label.box.width() - staffSpace), 0.0));
        settle({label}, m_ink, m_system);
    }

    ScoreSystem& m_system;
    InkMap m_ink;
    double m_width;
    std::map<std::size_t, QRectF> m_heads;
    std::map<std::size_t, QRectF> m_stems;
    std::multimap<std::size_t, QPointF> m_slots;
};

} // namespace

void placeLabels(ScoreSystem& system, std::span<const PlannedLabel> planned, double width)
{
    if (!planned.empty())
        const Placer placer(system, planned, width);
}

} // namespace pollex
