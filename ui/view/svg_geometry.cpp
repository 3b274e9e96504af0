#include "ui/view/svg_geometry.h"

#include <array>
#include <charconv>
#include <cmath>

namespace pollex::svg {
namespace {

bool isLetter(char c)
{
    return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z');
}

/// Takes the numbers at the front of `text`, up to a letter.
QList<qreal> takeNumbers(std::string_view& text)
{
    QList<qreal> numbers;
    while (!text.empty() && !isLetter(text.front())) {
        double number = 0;
        const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
        if (error == std::errc())
            numbers << number;
        text.remove_prefix(std::max<std::size_t>(static_cast<std::size_t>(end - text.data()), 1));
    }
    return numbers;
}

/// Of a circle; neither the engraver nor the icons have others.
void addArc(QPainterPath& path, double radius, bool large, bool clockwise, QPointF end)
{
    const QLineF chord(path.currentPosition(), end);
    if (chord.isNull())
        return;
    radius = std::max(radius, chord.length() / 2);
    const double rise = std::sqrt(radius * radius - chord.length() * chord.length() / 4);
    const QPointF centre =
        chord.center() + QLineF::fromPolar(rise, chord.angle() + (large == clockwise ? 90 : -90)).p2();
    const QLineF from(centre, chord.p1());
    const double sweep = from.angleTo({centre, end});
    path.arcTo({centre - QPointF(radius, radius), QSizeF(2 * radius, 2 * radius)}, from.angle(),
               clockwise ? sweep - 360 : sweep);
}

} // namespace

QList<qreal> numbersOf(std::string_view list)
{
    return takeNumbers(list);
}

QPolygonF pointsOf(std::string_view list)
{
    const QList<qreal> numbers = numbersOf(list);
    QPolygonF points;
    for (qsizetype n = 1; n < numbers.size(); n += 2)
        points << QPointF(numbers[n - 1], numbers[n]);
    return points;
}

QTransform transformOf(std::string_view list)
{
    QTransform transform;
    for (std::size_t open = 0; (open = list.find('(')) != std::string_view::npos;) {
        const std::string_view name = list.substr(0, open);
        list.remove_prefix(open);
        const QList<qreal> values = takeNumbers(list);
        if (name == "translate")
            transform.translate(values.value(0), values.value(1));
        else if (name == "scale")
            transform.scale(values.value(0), values.value(1, values.value(0)));
        else if (name == "rotate")
            transform.translate(values.value(1), values.value(2))
                .rotate(values.value(0))
                .translate(-values.value(1), -values.value(2));
    }
    return transform;
}

QPainterPath pathOf(std::string_view data)
{
    constexpr std::string_view commands = "mlhvcsqta";
    constexpr std::array<qsizetype, commands.size()> operands{2, 2, 1, 1, 6, 4, 4, 2, 7};
    QPainterPath path;
    path.setFillRule(Qt::WindingFill);
    QPointF control;
    for (takeNumbers(data); !data.empty();) {
        const bool relative = data.front() >= 'a';
        char command = static_cast<char>(data.front() | ' ');
        data.remove_prefix(1);
        const QList<qreal> values = takeNumbers(data);
        if (command == 'z')
            path.closeSubpath();
        const std::size_t known = commands.find(command);
        for (qsizetype n = 0; known < commands.size() && n + operands[known] <= values.size(); n += operands[known]) {
            const QPointF here = path.currentPosition();
            const QPointF origin = relative ? here : QPointF();
            const auto point = [&](qsizetype place) {
                return origin + QPointF(values[n + 2 * place], values[n + 2 * place + 1]);
            };
            const QPointF mirrored = 2 * here - control;
            switch (command) {
            case 'm':
                path.moveTo(control = point(0));
                command = 'l';
                break;
            case 'l':
                path.lineTo(control = point(0));
                break;
            case 'h':
                path.lineTo(control = {origin.x() + values[n], here.y()});
                break;
            case 'v':
                path.lineTo(control = {here.x(), origin.y() + values[n]});
                break;
            case 'c':
                path.cubicTo(point(0), control = point(1), point(2));
                break;
            case 's':
                path.cubicTo(mirrored, control = point(0), point(1));
                break;
            case 'q':
                path.quadTo(control = point(0), point(1));
                break;
            case 'a':
                addArc(path, values[n], values[n + 3] != 0, values[n + 4] != 0,
                       control = origin + QPointF(values[n + 5], values[n + 6]));
                break;
            default:
                path.quadTo(control = mirrored, point(0));
            }
        }
    }
    return path;
}

} // namespace pollex::svg
