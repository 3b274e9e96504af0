#include "core/training/study/plot.h"

#include "core/training/study/tables.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace pollex {

std::string Plot::svg() const
{
    constexpr double left = 56;
    constexpr double right = 540;
    constexpr double top = 12;
    constexpr double bottom = 272;
    constexpr std::array colours{"#1560d6", "#de3434", "#17803a", "#b86400", "#7a3fe0"};
    constexpr std::array shapes{"m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0", "m-4-4h8v8h-8z", "m0-5 5 9h-10z",
                                "m0-5 5 5-5 5-5-5z", "m0 5 5-9h-10z"};

    double low = 100;
    double high = 0;
    for (const Series& one : series)
        for (const auto* points : {&one.marks, &one.line})
            for (const Point& point : *points) {
                low = std::min(low, point.y - point.error);
                high = std::max(high, point.y + point.error);
            }
    const double step = high - low > 40 ? 10 : high - low > 16 ? 5 : high - low > 8 ? 2 : 1;
    low = std::floor(low / step) * step;
    high = std::max(std::ceil(high / step) * step, low + step);
    const double width = std::max(xTicks.back().first - xTicks.front().first, 1e-9);
    const auto xAt = [&](double x) { return left + 24 + (right - left - 48) * (x - xTicks.front().first) / width; };
    const auto yAt = [&](double y) { return bottom - (bottom - top) * (y - low) / (high - low); };
    const auto text = [](double x, double y, std::string_view anchor, std::string_view words) {
        return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)", x, y, anchor,
                           escapeHtml(words));
    };

    std::string svg = R"(<svg viewBox="0 0 720 320" role="img" font-size="12" fill="currentColor">)";
    for (int tick = 0; low + tick * step <= high; ++tick) {
        const double y = low + tick * step;
        svg += fmt::format(R"(<path d="M{} {:.1f}H{}" stroke="#8884"/>)", left, yAt(y), right) +
               text(left - 6, yAt(y) + 4, "end", fmt::format("{:.0f}", y));
    }
    for (const auto& [x, name] : xTicks)
        svg += text(xAt(x), bottom + 18, "middle", name);
    svg += text((left + right) / 2, bottom + 40, "middle", xLabel);
    svg += "<g transform=\"rotate(-90)\">" + text(-(top + bottom) / 2, 14, "middle", yLabel) + "</g>\n";

    for (std::size_t index = 0; index < series.size(); ++index) {
        const Series& one = series[index];
        const char* colour = colours[index % colours.size()];
        const double legendY = top + 10 + 20 * double(index);
        std::string marks =
            one.marks.empty() ? "" : fmt::format("M{} {}{}", right + 20, legendY, shapes[index % shapes.size()]);
        std::string lines = one.line.empty() ? "" : fmt::format("M{} {}h20", right + 10, legendY);
        for (const Point& point : one.marks) {
            marks += fmt::format("M{:.1f} {:.1f}{}", xAt(point.x), yAt(point.y), shapes[index % shapes.size()]);
            lines += fmt::format("M{:.1f} {:.1f}V{:.1f}", xAt(point.x), yAt(point.y - point.error),
                                 yAt(point.y + point.error));
        }
        for (const Point& point : one.line)
            lines += fmt::format("{}{:.1f} {:.1f}", &point == one.line.data() ? 'M' : 'L', xAt(point.x), yAt(point.y));
        svg += fmt::format(R"(<path d="{0}" fill="{2}"/><path d="{1}" fill="none" stroke="{2}" stroke-width="1.5"/>)",
                           marks, lines, colour);
        svg += text(right + 36, legendY + 4, "start", one.name) + '\n';
    }
    return svg + "</svg>\n";
}

} // namespace pollex
