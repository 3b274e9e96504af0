#include "ui/score/labels/label_placement.h"

#include "ui/score/labels/digit_line.h"
#include "ui/score/labels/labels.h"
#include "ui/score/labels/name_placement.h"

#include <algorithm>
#include <map>

namespace pollex {
namespace {

constexpr double stackGap = 42;

/// The moves that a label may make, the least noticeable first. Outward is positive.
std::vector<QPointF> nudgesWithin(int sideways)
{
    std::vector<QPointF> moves;
    for (int outward = -120; outward <= 12 * staffSpace; outward += 30)
        for (int aside = -sideways; aside <= std::min(sideways, 120); aside += 40)
            moves.emplace_back(aside, outward);
    std::ranges::stable_sort(
        moves, {}, [sideways](QPointF move) { return std::abs(move.y()) + 300.0 / sideways * std::abs(move.x()); });
    return moves;
}

class Placer {
public:
    Placer(ScoreSystem& system, std::span<const PlannedLabel> planned, double width)
        : m_system(system), m_ink(system, width), m_width(width)
    {
        for (const ScoreSystem::Shape& shape : system.shapes)
            if (shape.note && shape.role == ScoreSystem::Shape::Role::Stem)
                m_stems[*shape.note] |= shape.box().adjusted(0, 0, 1, 0);
        std::map<std::size_t, std::vector<const PlannedLabel*>> columns;
        std::vector<const PlannedLabel*> words;
        std::vector<std::pair<Label, QRectF>> names;
        for (const ScoreSystem::Head& head : system.heads) {
            if (!head.leads || !m_heads.emplace(head.note, head.box).second)
                continue;
            for (const PlannedLabel& each : std::ranges::equal_range(
                     planned, head.note, {}, [](const PlannedLabel& one) { return one.label.note; }))
                if (each.label.kind == Label::Kind::Name)
                    names.emplace_back(each.label, head.box);
                else
                    (each.label.kind == Label::Kind::Digit ? columns[each.column] : words).push_back(&each);
        }
        std::map<std::pair<bool, bool>, std::vector<LabelStack>> lines;
        for (auto& [column, labels] : columns)
            lines[{labels.front()->betweenStaves, labels.front()->label.above}].push_back(stackOf(labels));
        for (auto& [side, stacks] : lines) {
            std::ranges::stable_sort(stacks, {},
                                     [](const LabelStack& stack) { return stack.front().box.center().x(); });
            spreadAlongLine(stacks, system, m_ink);
            std::ranges::for_each(stacks, [this](LabelStack& stack) { settle(stack); });
        }
        std::ranges::stable_sort(words, {}, [](const PlannedLabel* each) { return each->label.kind; });
        for (const PlannedLabel* each : words)
            placeWords(*each);
        if (!names.empty())
            placeNames(system, std::move(names), width);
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

    /// Where a stack begins: beyond the heads, and beyond the stems unless they reach the other staff.
    [[nodiscard]] double innerEdge(std::span<const PlannedLabel* const> labels) const
    {
        const PlannedLabel& outermost = *labels.back();
        const double outward = outermost.label.above ? -1 : 1;
        const auto farSide = [&](const QRectF& box) { return outward * (outward > 0 ? box.bottom() : box.top()); };
        const double limit = outermost.betweenStaves ? otherStaff(outward) : std::numeric_limits<double>::max();
        double notation = farSide(m_heads.at(outermost.label.note));
        for (const PlannedLabel* each : labels)
            if (const auto stem = m_stems.find(each->label.note);
                stem != m_stems.end() && farSide(stem->second) + digitHeight + 2 * stackGap < limit)
                notation = std::max(notation, farSide(stem->second));
        return outward * (notation + 1.5 * stackGap);
    }

    [[nodiscard]] LabelStack stackOf(std::vector<const PlannedLabel*>& labels) const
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
        LabelStack stack;
        for (const PlannedLabel* each : labels) {
            Label& label = stack.emplace_back(each->label);
            const double ofDigits = label.aside.isEmpty() ? label.box.width() : digitFont.widthOf(label.text);
            label.box.moveTo(std::min(x - ofDigits / 2, m_width - label.box.width()),
                             above ? y - label.box.height() : y);
            y += (above ? -1 : 1) * (label.box.height() + stackGap);
        }
        return stack;
    }

    void placeWords(const PlannedLabel& planned)
    {
        LabelStack stack{planned.label};
        Label& label = stack.front();
        const QRectF& head = m_heads.at(label.note);
        const auto slot = std::ranges::find(m_system.commentSlots, label.comment, &ScoreSystem::Slot::owner);
        if (label.kind == Label::Kind::Comment && slot != m_system.commentSlots.end()) {
            label.box.moveTo(head.left(), slot->place.y() - 0.9 * commentFont.size);
        } else {
            const double edge = innerEdge(std::array{&planned});
            label.box.moveTo(label.kind == Label::Kind::Hand ? head.center().x() - label.box.width() / 2 : head.left(),
                             label.above ? edge - label.box.height() : edge);
        }
        label.box.moveLeft(std::max(std::min(label.box.left(), m_width - label.box.width() - staffSpace), 0.0));
        if (label.kind == Label::Kind::Comment && label.box.left() < head.left() - staffSpace) {
            label.pointsAt = head.center().x();
            label.box.adjust(0, label.above ? -pointerHeight : 0, 0, label.above ? 0 : pointerHeight);
        }
        settle(stack);
    }

    /// Takes the nearest free place. Only another label drives a digit from the one that its line gave it.
    void settle(LabelStack& stack)
    {
        static const std::vector<QPointF> close = nudgesWithin(120);
        static const std::vector<QPointF> wide = nudgesWithin(720);
        const auto overlapAt = [&](QPointF move) {
            double overlap = 0;
            for (const Label& label : stack)
                overlap += m_ink.overlapOf(label.box.translated(move));
            return overlap;
        };
        const Label::Kind kind = stack.front().kind;
        const std::vector<QPointF>& nudges = kind == Label::Kind::Hand ? wide : close;
        const double tolerated = kind == Label::Kind::Digit && overlapAt({}) < InkMap::ofLabel ? InkMap::ofLabel : 0;
        QPointF best;
        double least = overlapAt(best);
        for (auto nudge = nudges.begin(); nudge != nudges.end() && least > tolerated; ++nudge) {
            const QPointF move(nudge->x(), stack.front().above ? -nudge->y() : nudge->y());
            if (const double overlap = overlapAt(move); overlap < least)
                std::tie(best, least) = std::tuple(move, overlap);
        }
        for (Label& label : stack) {
            label.box.translate(best);
            label.covered = m_ink.overlapOf(label.box) > 0;
        }
        for (const Label& label : stack) {
            m_ink.add(label.box);
            m_system.bounds |= label.box.adjusted(0, -stackGap, 0, stackGap);
            m_system.labels.push_back(label);
        }
    }

    ScoreSystem& m_system;
    InkMap m_ink;
    double m_width;
    std::map<std::size_t, QRectF> m_heads;
    std::map<std::size_t, QRectF> m_stems;
};

} // namespace

void placeLabels(ScoreSystem& system, std::span<const PlannedLabel> planned, double width)
{
    if (!planned.empty())
        const Placer placer(system, planned, width);
}

} // namespace pollex
