#include "ui/score/page_reader.h"

#include "core/formats/musicxml/engrave/engraver_input.h"
#include "core/support/errors.h"
#include "ui/view/svg_geometry.h"

#include <QObject>
#include <pugixml.hpp>

#include <QHash>
#include <charconv>
#include <map>

namespace pollex {
namespace {

std::string_view valueOf(pugi::xml_node element, const char* name)
{
    return element.attribute(name).value();
}

/// The number in an id such as "e12" or "#E0A4-x".
template <typename Number>
std::optional<Number> numberAfter(std::string_view prefix, std::string_view id, int base = 10)
{
    Number number = 0;
    const bool found =
        id.starts_with(prefix) &&
        std::from_chars(id.data() + prefix.size(), id.data() + id.size(), number, base).ec == std::errc();
    return found ? std::optional(number) : std::nullopt;
}

std::optional<DrawnSign::Kind> signOfGroup(std::string_view kind)
{
    using enum DrawnSign::Kind;
    static const std::map<std::string_view, DrawnSign::Kind> signs{{"staff", StaffLine},  {"ledgerLines", LedgerLine},
                                                                   {"barLine", BarLine},  {"notehead", Head},
                                                                   {"accid", Accidental}, {"clef", Clef},
                                                                   {"keySig", Key},       {"tie", Tie},
                                                                   {"octave", Octave},    {"pedal", Pedal},
                                                                   {"ending", Ending}};
    if (kind == "keyAccid" || kind == "voltaBracket" || kind == "lineDash")
        return std::nullopt; // Part of the sign around it.
    const auto found = signs.find(kind);
    return found == signs.end() ? Other : found->second;
}

class PageReader {
public:
    PageReader(pugi::xml_node root, const std::unordered_map<HeadId, NoteOfHead>& notes) : m_notes(notes)
    {
        for (const pugi::xml_node definitions : root.children("defs")) {
            for (const pugi::xml_node glyph : definitions.children("g")) {
                const pugi::xml_node outline = glyph.child("path");
                const std::string_view id = valueOf(glyph, "id");
                const auto sign = numberAfter<std::uint16_t>("text-", id, 16);
                (sign ? m_textSigns[*sign] : m_glyphs[id]) =
                    svg::transformOf(valueOf(outline, "transform")).map(svg::pathOf(valueOf(outline, "d")));
            }
        }
        m_width = svg::numbersOf(valueOf(root.child("svg"), "viewBox")).value(2);
        readChildren(root.child("svg"), {});
    }

    std::vector<DrawnSystem> systems;

private:
    static constexpr double musicFontSize = 1000;

    /// What an element inherits.
    struct Context {
        QTransform transform;
        ScoreFont font;
        std::string_view kind;
        std::optional<std::size_t> note;
        bool leads = false;
        DrawnSign sign;
    };

    /// The first note of a chord that is played, if any is.
    [[nodiscard]] pugi::xml_node ownerOfStem(pugi::xml_node chord) const
    {
        const pugi::xml_node played = chord.find_child([this](pugi::xml_node note) {
            const auto head = numberAfter<HeadId>("e", valueOf(note, "id"));
            return valueOf(note, "class") == "note" && head && m_notes.contains(*head) && !m_notes.at(*head).isLeftOut;
        });
        return played ? played : chord.find_child_by_attribute("class", "note");
    }

    void enterHead(Context& context, std::string_view id) const
    {
        context.sign.head = numberAfter<HeadId>("e", id);
        const auto found = context.sign.head ? m_notes.find(*context.sign.head) : m_notes.end();
        context.note = found == m_notes.end() ? std::nullopt : std::optional(found->second.note);
        context.leads = context.note && found->second.leads;
    }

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
        context.font.bold |= kind == "ending" || kind == "reh" || kind == "tempo";
        context.font.italic |= kind == "dir" || kind == "dynam" || kind == "mNum";
        if (const auto sign = signOfGroup(kind)) {
            context.sign.kind = *sign;
            context.sign.isContinued = classes.ends_with("spanning");
            // A head and its accidental are one sign.
            context.sign.group = kind == "notehead" || kind == "accid" ? context.sign.group : ++m_groups;
        }
        if (kind == "system") {
            systems.emplace_back();
        } else if (kind == "measure" && !systems.empty()) {
            systems.back().system.opensPage |= valueOf(group, "id").starts_with(pageOpeningId);
        } else if (kind == "note") {
            enterHead(context, valueOf(group, "id"));
        } else if (kind == "chord") {
            enterHead(context, valueOf(ownerOfStem(group), "id"));
        } else if (kind == "fing") {
            return; // It only keeps room.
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

        const char16_t glyph = numberAfter<std::uint16_t>("#", valueOf(element, "xlink:href"), 16).value_or(0);
        add(std::move(shape), context, glyph);
    }

    void add(ScoreSystem::Shape shape, const Context& context, char16_t glyph)
    {
        using Kind = DrawnSign::Kind;
        auto& [system, signs] = systems.back();
        const double margin = shape.penWidth / 2;
        DrawnSign sign = context.sign;
        sign.glyph = glyph;
        sign.origin = shape.transform.map(QPointF());
        sign.box = shape.transform.mapRect(shape.path.boundingRect()).adjusted(-margin, -margin, margin, margin);
        system.bounds |= sign.box;
        if (sign.kind == Kind::StaffLine) {
            system.staves |= sign.box;
            m_staff = !signs.empty() && signs.back().group == sign.group ? m_staff : sign.box.top();
            system.staffEdges[m_staff] = sign.box.bottom();
        }
        const bool isBracket = glyph == 0xE0F5 || glyph == 0xE0F6 || glyph == 0xE26A || glyph == 0xE26B;
        if (sign.kind == Kind::Head && context.note && !isBracket)
            system.heads.push_back({*context.note, context.leads, sign.box, system.shapes.size()});
        if (sign.kind != Kind::Other && !isBracket)
            signs.push_back(sign);
        shape.role = sign.kind == Kind::StaffLine ? ScoreSystem::Shape::Role::Line : roleOf(context.kind);
        system.shapes.push_back(std::move(shape));
    }

    static ScoreSystem::Shape::Role roleOf(std::string_view kind)
    {
        using enum ScoreSystem::Shape::Role;
        return kind == "slur"        ? Slur
               : kind == "pedal"     ? Pedal
               : kind == "tupletNum" ? TupletNumber
               : kind == "stem"      ? Stem
                                     : Other;
    }

    /// As outlines, so that they need no font where the page is looked at. Returns their width too.
    [[nodiscard]] std::pair<QPainterPath, double> musicSignsOf(const ScoreSystem::Text& run) const
    {
        QPainterPath path;
        path.setFillRule(Qt::WindingFill);
        double x = 0;
        for (const QChar sign : run.text) {
            const QPainterPath outline = m_textSigns.value(sign.unicode());
            path.addPath(outline.translated(x, 0));
            x += outline.isEmpty() ? musicFontSize / 8 : outline.boundingRect().right() + musicFontSize / 16;
        }
        const double scale = run.font.size / musicFontSize;
        return {QTransform::fromScale(scale, scale).map(path), x * scale};
    }

    [[nodiscard]] double widthOf(const ScoreSystem::Text& run) const
    {
        return run.font.music ? musicSignsOf(run).second : run.font.widthOf(run.text);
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
        ScoreSystem& system = systems.back().system;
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
                width += widthOf(run);
            // The engraver lets words run off the page.
            place.rx() -= anchor == "middle" ? width / 2 : anchor == "end" ? width : 0;
            place.setX(std::max(std::min(place.x(), m_width - width), 0.0));
            for (ScoreSystem::Text& run : runs) {
                run.origin = place;
                place.rx() += widthOf(run);
                if (run.font.music) {
                    add({musicSignsOf(run).first, QTransform::fromTranslate(run.origin.x(), run.origin.y())}, {}, 0);
                    continue;
                }
                system.bounds |=
                    QRectF(run.origin - QPointF(0, 0.8 * run.font.size), place + QPointF(0, 0.25 * run.font.size));
                system.texts.push_back(std::move(run));
            }
        }
    }

    const std::unordered_map<HeadId, NoteOfHead>& m_notes;
    std::map<std::string_view, QPainterPath> m_glyphs;
    QHash<char16_t, QPainterPath> m_textSigns; ///< Those within words, such as the note of a metronome mark.
    std::size_t m_groups = 0;
    double m_width = 0;
    double m_staff = 0; ///< The top of the one that is being read.
};

} // namespace

std::vector<DrawnSystem> readPage(QByteArray svg, const std::unordered_map<HeadId, NoteOfHead>& notes)
{
    pugi::xml_document document;
    if (!document.load_buffer_inplace(svg.data(), static_cast<std::size_t>(svg.size())) || !document.child("svg"))
        throw Error(QObject::tr("the engraver's page is damaged").toStdString());
    std::vector<DrawnSystem> systems = PageReader(document.child("svg"), notes).systems;
    std::erase_if(systems, [](const DrawnSystem& drawn) { return drawn.system.staves.isEmpty(); });
    return systems;
}

} // namespace pollex
