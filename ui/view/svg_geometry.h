#pragma once

#include <QPainterPath>
#include <QTransform>

#include <string_view>

// The values of SVG's attributes, as far as Verovio uses them. Qt reads them too, but keeps the result to itself.
namespace pollex::svg {

[[nodiscard]] QPainterPath pathOf(std::string_view data);
[[nodiscard]] QPolygonF pointsOf(std::string_view list);
[[nodiscard]] QTransform transformOf(std::string_view list);
[[nodiscard]] QList<qreal> numbersOf(std::string_view list);

} // namespace pollex::svg
