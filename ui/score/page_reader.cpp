#include "ui/score/page_reader.h"

#include "core/support/errors.h"
#include "ui/score/svg_geometry.h"

#include <QFontDatabase>
#include <QObject>
#include <pugixml.hpp>

#include <charconv>
#include <map>
#include <mutex>

namespace pollex {
namespace {

std::string_view valueOf(pugi::xml_node element, const char* name)
{
    return element.attribute(name).value();
}

/// From an id such as "n12" or "n12-3".
std::optional<std::size_t> noteNamed(std::string_view id)
{
    std::size_t note = 0;
    const char* last = id.data() + id.size();
    const auto [end, error] = std::from_chars(id.data() + (id.starts_with('n') ? 1 : id.size()), last, note);
    return error == std::errc() && (end == last || *end == '-') ? std::optional(note) : std::nullopt;
}

/// Signs within words, such as the note of a metronome mark, come from a font that the page carries.
void adoptMusicFont(std::string_view style)
{
    constexpr std::string_view opening = "base64,";
    static std::once_flag adopted;
    if (const std::size_t start = style.find(opening); start != std::string_view::npos)
        std::call_once(adopted, [&] {
            const std::string_view data =
                style.substr(start + opening.size(), style.find(')', start) - start - opening.size());
            QFontDatabase::addApplicationFontFromData(
                QByteArray::fromBase64(QByteArray(data.data(), qsizetype(data.size()))));
        });
}

class PageReader {
public:
    explicit PageReader(pugi::xml_node root)
    {
        for (const pugi::xml_node glyph : root.child("defs").children("g")) {
            const pugi::xml_node outline = glyph.child("path");
            m_glyphs[valueOf(glyph, "id")] =
                svg::transformOf(valueOf(outline, "transform")).map(svg::pathOf(valueOf(outline, "d")));
        }
        for (const pugi::xml_node style : root.children("style"))
            adoptMusicFont(style.text().get());
        m_width = svg::numbersOf(valueOf(root.child("svg"), "viewBox")).value(2);
        readChildren(root.child("svg"), {});
    }

    std::vector<ScoreSystem> systems;

private:
    /// What an element inherits.
    struct Context {
        QTransform transform;
        ScoreFont font;
        std::string_view kind;
        std::optional<std::size_t> note;
        bool leads = false;
    };

    void readChildren(pugi::xml_node parent, const Context& context)
    {
        for (const pugi::xml_node element : parent.children()) {
            const std::string_view name = element.name();
            if (valueOf(element, "visibility") == "hidden")
                continue;
            if (name == "g")
                readGroup(element, context);
            else if (name == "text" && !systems.empty())
                readText(element, context);
            else if (!systems.empty())
                readShape(element, context);
        }
    }

    void readGroup(pugi::xml_node group, Context context)
    {
        const std::string_view classes = valueOf(group, "class");
        const std::string_view kind = context.kind = classes.substr(0, classes.find(' '));
        if (group.attribute("transform"))
            context.transform = svg::transformOf(valueOf(group, "transform")) * context.transform;
        context.font.bold |= kind == "ending" || kind == "fing" || kind == "reh" || kind == "tempo";
        context.font.italic |= kind == "dir" || kind == "dynam" || kind == "mNum";
        if (kind == "system") {
            systems.emplace_back();
        } else if (kind == "note") {
            context.note = noteNamed(valueOf(group, "id"));
            context.leads = valueOf(group, "id").find('-') == std::string_view::npos;
        } else if (kind == "chord") {
            context.note = noteNamed(valueOf(group.find_child_by_attribute("class", "note"), "id"));
        } else if (const auto note = kind == "fing" && group.attribute("data-startid")
                                         ? noteNamed(valueOf(group, "data-startid").substr(1))
                                         : std::nullopt) {
            if (!systems.empty() && group.child("text"))
                systems.back().digitSlots.push_back({*note, context.transform.map(placeOf(group.child("text")))});
            return;
        }
        readChildren(group, context);
    }

    static QPointF placeOf(pugi::xml_node element)
    {
        return {element.attribute("x").as_double(), element.attribute("y").as_double()};
    }

    void readShape(pugi::xml_node element, const Context& context)
    {
        const std::string_view name = element.name();
        const auto number = [&](const char* attribute) { return element.attribute(attribute).as_double(); };
        ScoreSystem::Shape shape{.transform = context.transform,
                                 .penWidth = element.attribute("stroke-width").as_float(),
                                 .filled =
                                     valueOf(element, "fill") != "none" && valueOf(element, "fill-opacity") != "0",
                                 .note = context.note};
        if (name == "use") {
            shape.path = m_glyphs[std::string_view(element.attribute("xlink:href").as_string("#")).substr(1)];
            shape.transform = svg::transformOf(valueOf(element, "transform")) * context.transform;
        } else if (name == "path") {
            shape.path = svg::pathOf(valueOf(element, "d"));
            shape.filled = shape.filled && shape.path.elementCount() > 2;
        } else if (name == "polygon" || name == "polyline") {
            shape.path.addPolygon(svg::pointsOf(valueOf(element, "points")));
        } else if (name == "rect") {
            shape.path.addRect({placeOf(element), QSizeF(number("width"), number("height"))});
        } else if (name == "ellipse") {
            shape.path.addEllipse({number("cx"), number("cy")}, number("rx"), number("ry"));
        }
        if (shape.path.isEmpty())
            return;
        const std::string_view cap = valueOf(element, "stroke-linecap");
        shape.cap = cap == "round" ? Qt::RoundCap : cap == "square" ? Qt::SquareCap : Qt::FlatCap;
        for (const qreal length : svg::numbersOf(valueOf(element, "stroke-dasharray")))
            shape.dashes << length / std::max(shape.penWidth, 1.0F);

        ScoreSystem& system = systems.back();
        const double margin = shape.penWidth / 2;
        const QRectF box =
            shape.transform.mapRect(shape.path.boundingRect()).adjusted(-margin, -margin, margin, margin);
        system.bounds |= box;
        if (context.kind == "staff") {
            system.staves |= box;
            m_staff = element.previous_sibling("path") ? m_staff : box.top();
            system.staffEdges[m_staff] = box.bottom();
        }
        if (context.kind == "notehead" && context.note)
            system.heads.push_back({*context.note, context.leads, box, system.shapes.size()});
        system.shapes.push_back(std::move(shape));
    }

    void readRuns(pugi::xml_node element, ScoreFont font, std::vector<std::vector<ScoreSystem::Text>>& lines)
    {
        font.size = element.attribute("font-size").as_double(font.size);
        font.bold = element.attribute("font-weight") ? valueOf(element, "font-weight") == "bold" : font.bold;
        font.italic = element.attribute("font-style") ? valueOf(element, "font-style") == "italic" : font.italic;
        font.music = font.music || valueOf(element, "font-family") == "Leipzig";
        if (element.attribute("y") || lines.empty())
            lines.push_back({{placeOf(element), {}, font}});
        for (const pugi::xml_node child : element.children()) {
            if (child.type() == pugi::node_pcdata)
                lines.back().push_back({{}, QString::fromUtf8(child.value()), font});
            else if (child.name() == std::string_view("tspan"))
                readRuns(child, font, lines);
        }
    }

    void readText(pugi::xml_node element, const Context& context)
    {
        std::vector<std::vector<ScoreSystem::Text>> lines; // Each begins with an empty run that has its place.
        readRuns(element, context.font, lines);
        const std::string_view anchor = valueOf(element, "text-anchor");
        ScoreSystem& system = systems.back();
        bool onlyRoom = false;
        for (std::vector<ScoreSystem::Text>& runs : lines) {
            QPointF place = context.transform.map(runs.front().origin);
            runs.erase(runs.begin());
            if (!runs.empty() && runs.front().text.startsWith(commentFence)) {
                system.commentSlots.push_back({runs.front().text.section(commentFence, 1, 1).toULongLong(), place});
                onlyRoom = true;
            }
            if (onlyRoom)
                continue;
            double width = 0;
            for (const ScoreSystem::Text& run : runs)
                width += run.font.widthOf(run.text);
            // The engraver lets words run off the page.
            place.rx() -= anchor == "middle" ? width / 2 : anchor == "end" ? width : 0;
            place.setX(std::max(std::min(place.x(), m_width - width), 0.0));
            for (ScoreSystem::Text& run : runs) {
                run.origin = place;
                place.rx() += run.font.widthOf(run.text);
                system.bounds |=
                    QRectF(run.origin - QPointF(0, 0.8 * run.font.size), place + QPointF(0, 0.25 * run.font.size));
                system.texts.push_back(std::move(run));
            }
        }
    }

    std::map<std::string_view, QPainterPath> m_glyphs;
    double m_width = 0;
    double m_staff = 0; ///< The top of the one that is being read.
};

} // namespace

std::vector<ScoreSystem> readPage(QByteArray svg)
{
    pugi::xml_document document;
    if (!document.load_buffer_inplace(svg.data(), static_cast<std::size_t>(svg.size())) || !document.child("svg"))
        throw Error(QObject::tr("the engraver's page is damaged").toStdString());
    return PageReader(document.child("svg")).systems;
}

} // namespace pollex
