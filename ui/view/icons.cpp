#include "ui/view/icons.h"

#include "embedded/icons.h"
#include "ui/document/qt_text.h"
#include "ui/view/svg_geometry.h"

#include <QGuiApplication>
#include <QIconEngine>
#include <QPainter>
#include <QPalette>
#include <pugixml.hpp>

namespace pollex {
namespace {

/// SVG paths on a grid of 24.
constexpr std::array<std::pair<std::string_view, std::string_view>, 23> drawings{{
    {"open", "M3 19V5h6l2 3h8v3M3 19l3-8h16l-3 8z"},
    {"save", "M4 4h13l3 3v13H4zM8 4v5h7V4M8 20v-7h8v7"},
    {"export", "M12 15V3M8 7l4-4 4 4M7 11H4v9h16v-9h-3"},
    {"print", "M7 8V3h10v5M7 17H3V8h18v9h-4M7 13h10v8H7z"},
    {"undo", "M8 5L3 10l5 5M3 10h12a5 5 0 0 1 0 10h-4"},
    {"redo", "M16 5l5 5-5 5M21 10H9a5 5 0 0 0 0 10h4"},
    {"accept", "M4 13l5 5L20 6"},
    {"comment", "M4 4h16v12h-9l-4 4v-4H4zM8 8h8M8 12h5"},
    {"nextDoubt", "M5 8a4 4 0 1 1 6 3.5c-1.5 1-2 1.5-2 3.5M9 19v.5M17 8l4 4-4 4"},
    {"zoomIn", "M3 10a7 7 0 1 0 14 0a7 7 0 1 0-14 0M15 15l6 6M7 10h6M10 7v6"},
    {"zoomOut", "M3 10a7 7 0 1 0 14 0a7 7 0 1 0-14 0M15 15l6 6M7 10h6"},
    {"zoomFit", "M3 5v14M21 5v14M7 12h10M9 9l-3 3 3 3M15 9l3 3-3 3"},
    {"play", "M7 4v16l13-8z"},
    {"rewind", "M6 5v14M19 5v14L9 12z"},
    {"loop", "M17 3l3 3-3 3M20 6H8a4 4 0 0 0-4 4v2M7 21l-3-3 3-3M4 18h12a4 4 0 0 0 4-4v-2"},
    {"record", "M4 12a8 8 0 1 0 16 0a8 8 0 1 0-16 0M9.5 12a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0-5 0M11 12h2M12 11v2"},
    {"followMe", "M4 7h16M4 12h16M4 17h16M9 3v18M14 9l4 3-4 3"},
    {"metronome", "M9 3h6l4 18H5zM12 16l7-10M6 16h12"},
    {"piece",
     "M9 18V5l11-2v13M9 9l11-2M4 18a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0-5 0M15 16a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0-5 0"},
    {"stool", "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5"},
    {"startPage", "M3 11l9-8 9 8M5 10v10h5v-6h4v6h5V10"},
    {"manual", "M12 6c-2-2-6-2-9-1v14c3-1 7-1 9 1c2-2 6-2 9-1V5c-3-1-7-1-9 1v14"},
    {"waitForMe", "M3 5h18v14H3zM9 13v6M15 13v6M8 5v8h2V5M14 5v8h2V5"},
}};

/// Draws a square SVG of round-ended paths, in which "currentColor" stands for the colour of the text, so that it
/// follows the theme.
class DrawingEngine final : public QIconEngine {
public:
    explicit DrawingEngine(QString svg) : m_svg(std::move(svg)) {}

    [[nodiscard]] QIconEngine* clone() const override { return new DrawingEngine(m_svg); }

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State /*state*/) override
    {
        const QColor colour = QGuiApplication::palette().color(QPalette::Active, QPalette::WindowText);
        painter->save();
        painter->setOpacity(mode == QIcon::Disabled ? 0.3 : 1);
        pugi::xml_document drawing;
        drawing.load_string(QString(m_svg).replace("currentColor", colour.name()).toUtf8().constData());
        const double grid = svg::numbersOf(drawing.first_child().attribute("viewBox").value()).value(2);
        painter->setRenderHint(QPainter::Antialiasing);
        painter->translate(rect.topLeft());
        painter->scale(rect.width() / grid, rect.height() / grid);
        for (const pugi::xml_node element : drawing.first_child().children("path")) {
            const auto brush = [element](const char* name) {
                const QColor ink = QColor::fromString(element.attribute(name).value());
                return ink.isValid() ? QBrush(ink) : QBrush();
            };
            painter->setBrush(brush("fill"));
            painter->setPen(QPen(brush("stroke"), element.attribute("stroke-width").as_double(), Qt::SolidLine,
                                 Qt::RoundCap, Qt::RoundJoin));
            painter->drawPath(svg::pathOf(element.attribute("d").value()));
        }
        painter->restore();
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override
    {
        QPixmap result(size);
        result.fill(Qt::transparent);
        QPainter painter(&result);
        paint(&painter, result.rect(), mode, state);
        return result;
    }

private:
    QString m_svg;
};

} // namespace

QIcon icon(std::string_view name)
{
    for (const auto& [known, path] : drawings)
        if (known == name)
            return QIcon(new DrawingEngine(
                QString(
                    R"(<svg viewBox="0 0 24 24"><path d="%1" fill="none" stroke="currentColor" stroke-width="1.7"/></svg>)")
                    .arg(toQt(path))));
    return {};
}

QIcon applicationIcon()
{
    return QIcon(new DrawingEngine(toQt(embedded::pollex)));
}

} // namespace pollex
