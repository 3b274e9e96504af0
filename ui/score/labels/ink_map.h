#pragma once

#include "ui/score/score_system.h"

namespace pollex {

/// Where a system has ink, and where labels stand.
class InkMap {
public:
    static constexpr double ofLabel = 1000;

    enum class Lines : std::uint8_t { AreInk, AreRoom };

    InkMap(const ScoreSystem& system, double width, Lines staffLines = Lines::AreInk);

    /// How much ink lies in or close to a box. To touch a label is far worse than to touch notation.
    [[nodiscard]] double overlapOf(const QRectF& box) const;
    void add(const QRectF& label);

private:
    QRectF m_area;
    QSize m_cells;
    std::vector<int> m_sums; ///< Of the inked cells above and to the left of each corner.
    std::multimap<double, QRectF> m_labels;
    double m_widest = 0;
};

} // namespace pollex
