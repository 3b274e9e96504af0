#pragma once

#include <string>
#include <vector>

namespace pollex {

/// A chart of rates in percent, as SVG to be placed in an HTML page.
struct Plot {
    struct Point {
        double x = 0;
        double y = 0;
        double error = 0;
    };

    struct Series {
        std::string name;
        std::vector<Point> marks;
        std::vector<Point> line;
    };

    std::string xLabel;
    std::string yLabel;
    std::vector<std::pair<double, std::string>> xTicks; ///< In ascending order; they set the range.
    std::vector<Series> series;

    [[nodiscard]] std::string svg() const;
};

} // namespace pollex
