#include "ui/score/labels/name_placement.h"

#include "ui/score/labels/ink_map.h"

#include <algorithm>

namespace pollex {
namespace {

/// The ink map keeps this much clear around a box. The names of a third must come closer.
constexpr double givenBack = 12;

struct NamePlace {
    QPointF middle;
    double cost = 0; ///< In cells of ink that it would be worth to avoid.
};

/// To the right of the head is best, after any dot or flag. Next come below and above, and the left.
std::vector<NamePlace> placesAround(const QRectF& head, const Label& name)
{
    constexpr double gap = 34;
    constexpr double step = 30;
    const double beside = (head.width() + name.box.width()) / 2 + gap;
    const double over = (head.height() + name.box.height()) / 2 + gap;
    std::vector<NamePlace> places;
    for (int further = 0; further < 10; ++further) {
        const double more = further * step;
        for (const double shift : {0.0, -1.5 * step, 1.5 * step, -3 * step, 3 * step}) {
            const double cost = 0.5 * further + 1.5 * std::abs(shift) / step;
            places.push_back({{beside + more, shift}, cost});
            places.push_back({{-beside - more, shift}, cost + 7});
            for (const bool above : {false, true})
                places.push_back({{1.5 * shift, above ? -over - more : over + more},
                                  cost + 0.5 * further + (above == name.above ? 3 : 5)});
        }
    }
    // However crowded it is, there is room somewhere beyond the digits.
    for (int further = 0; further < 60; ++further)
        places.push_back({{0, (name.above ? -1 : 1) * (over + (5 + further) * 2 * step)}, 40.0 + 2 * further});
    return places;
}

void breakLinesAt(ScoreSystem& system, std::vector<QRectF> gaps)
{
    std::ranges::sort(gaps, {}, &QRectF::left);
    for (ScoreSystem::Shape& shape : system.shapes) {
        if (shape.role != ScoreSystem::Shape::Role::Line)
            continue;
        const QRectF line = shape.box();
        const double y = line.center().y();
        QPainterPath broken({line.left(), y});
        for (const QRectF& gap : gaps) {
            if (y < gap.top() || y > gap.bottom() || gap.right() <= broken.currentPosition().x() ||
                gap.left() >= line.right())
                continue;
            if (gap.left() > broken.currentPosition().x())
                broken.lineTo(gap.left(), y);
            broken.moveTo(std::min(gap.right(), line.right()), y);
        }
        broken.lineTo(line.right(), y);
        shape.path = shape.transform.inverted().map(broken);
        shape.filled = false;
    }
}

} // namespace

void placeNames(ScoreSystem& system, std::vector<std::pair<Label, QRectF>> namesAndHeads, double width)
{
    InkMap ink(system, width, InkMap::Lines::AreRoom);
    for (const Label& label : system.labels)
        ink.add(label.box.adjusted(-3 * givenBack, -2 * givenBack, 3 * givenBack, 2 * givenBack));
    std::vector<QRectF> gaps;
    for (auto& [name, head] : namesAndHeads) {
        double least = std::numeric_limits<double>::max();
        QRectF tried = name.box;
        for (const auto& [middle, cost] : placesAround(head, name)) {
            tried.moveCenter(head.center() + middle);
            if (cost >= least || tried.left() < 0 || tried.right() > width)
                continue;
            if (const double sum = cost + ink.overlapOf(tried.adjusted(0, givenBack, 0, -givenBack)); sum < least)
                std::tie(least, name.box) = std::tuple(sum, tried);
        }
        ink.add(name.box);
        gaps.push_back(name.box.adjusted(-givenBack, -givenBack, givenBack, givenBack));
        system.bounds |= gaps.back();
        system.labels.push_back(name);
    }
    breakLinesAt(system, std::move(gaps));
}

} // namespace pollex
