#include "ui/roll/layers.h"

#include <QObject>

#include <cmath>

namespace pollex {
namespace {

/// Paints one hand's lane.
class LanePainter {
public:
    LanePainter(Canvas& canvas, const Scene& scene, Hand hand)
        : m_canvas(canvas), m_scene(scene), m_hand(hand),
          m_unit(std::clamp(std::min(scene.geometry.fingerSpacing(), 0.75 * scene.spacing) / 15, 0.35, 1.25))
    {
        for (const Finger finger : allFingers)
            m_y[indexOf(finger)] = scene.geometry.yOf(hand, finger);
        // A few notes beyond each side let the edges run out of the picture.
        constexpr std::size_t beyond = 12;
        const std::vector<std::size_t>& visible = scene.visible;
        if (!visible.empty() && isDetailed() && !scene.options.forPrint) {
            const std::size_t last = std::min(visible.back() + beyond, scene.notes().size());
            const double start = scene.timeInView().start;
            const auto first = static_cast<std::size_t>(
                std::ranges::lower_bound(scene.notes(), start, {}, &Note::onset) - scene.notes().begin());
            for (const std::size_t n : visible)
                if (n + beyond < first)
                    m_notes.push_back(n);
            for (std::size_t n = first - std::min(first, beyond); n < last; ++n)
                m_notes.push_back(n);
        } else {
            const std::size_t stride = visible.size() / 1500 + 1;
            for (std::size_t place = 0; place < visible.size(); place += stride)
                m_notes.push_back(visible[place]);
        }
    }

    void paint()
    {
        const RollContent& content = m_scene.content;
        const Theme& theme = m_scene.theme;
        paintReferences();
        // The compared model has square marks, and shows only where the selected one does not cover it.
        paintModel(content.compared, content.estimate, theme.comparedModel, true);
        if (m_scene.options.study)
            paintModel(content.estimate.empty() ? content.working : content.estimate, {}, theme.selectedModel, false);
        else
            paintModel(content.working, {}, theme.deepNote[m_hand], false);
        if (!isDetailed())
            return;
        for (const std::size_t n : m_notes)
            if (const auto finger = fingerOf(content.working, n);
                finger && !content.estimate.empty() && finger != fingerOf(content.estimate, n))
                paintDeparture(m_canvas, theme, point(n, *finger), 6 * m_unit);
        for (const auto& [note, finger] : m_scene.state.proposed)
            if (m_scene.notes()[note].hand == m_hand)
                m_canvas.disc(point(note, finger), 6 * m_unit, theme.selection);
        if (const auto current = m_scene.state.current; current && fingerOf(content.working, *current)) {
            m_canvas.painter().setPen(QPen(theme.selection, 2));
            m_canvas.painter().setBrush(Qt::NoBrush);
            m_canvas.painter().drawEllipse(point(*current, content.working[*current].finger()), 8.5 * m_unit,
                                           8.5 * m_unit);
        }
    }

private:
    /// Where a fingering has been.
    struct Step {
        std::size_t note = 0;
        Finger finger = Finger::Thumb;

        bool operator==(const Step&) const = default;
    };

    [[nodiscard]] bool isDetailed() const { return m_scene.spacing >= 9 && m_scene.visible.size() < 1500; }
    [[nodiscard]] bool showsBars() const { return m_scene.options.lanes == LaneMode::Bars; }

    [[nodiscard]] std::optional<Finger> fingerOf(std::span<const Touch> fingering, std::size_t note) const
    {
        return !fingering.empty() && fingering[note] && fingering[note].hand() == m_hand
                   ? std::optional(fingering[note].finger())
                   : std::nullopt;
    }

    [[nodiscard]] QPointF point(std::size_t note, Finger finger) const
    {
        return {m_scene.geometry.xAt(m_scene.notes()[note].onset), m_y[indexOf(finger)]};
    }

    void paintMark(std::size_t note, Finger finger, double radius, const QColor& colour, bool square)
    {
        const QPointF at = point(note, finger);
        if (showsBars())
            m_canvas.box(
                {at.x(), at.y() - radius * 0.8, m_scene.geometry.bar(m_scene.notes()[note]).width(), 1.6 * radius},
                colour);
        else if (!isDetailed())
            m_canvas.box({at.x(), at.y() - radius, 1.5, 2 * radius}, colour);
        else if (square)
            m_canvas.box({at.x() - 0.85 * radius, at.y() - 0.85 * radius, 1.7 * radius, 1.7 * radius}, colour);
        else
            m_canvas.disc(at, radius, colour);
    }

    /// References that agree are painted once, as dark as they would be on top of each other.
    void paintReferences()
    {
        std::vector<std::span<const Touch>> shown;
        std::vector<QColor> greys{QColor()};
        for (const Reference& reference : m_scene.content.references)
            if (reference.visible)
                shown.emplace_back(reference.fingering);
        const double each = std::clamp(0.75 / double(shown.size() + 1), 0.1, 0.28);
        while (greys.size() <= shown.size())
            greys.push_back(faded(m_scene.theme.reference, 1 - std::pow(1 - each, greys.size())));

        std::vector<std::optional<Step>> before(shown.size());
        std::vector<std::pair<Step, Finger>> edges;
        for (const std::size_t n : m_notes) {
            PerFinger<std::size_t> users{};
            edges.clear();
            for (std::size_t index = 0; index < shown.size(); ++index) {
                const auto finger = fingerOf(shown[index], n);
                if (finger && before[index] && isDetailed() && !showsBars())
                    edges.emplace_back(*before[index], *finger);
                if (finger) {
                    ++users[indexOf(*finger)];
                    before[index] = Step{n, *finger};
                } else if (!shown[index][n] && m_scene.notes()[n].hand == m_hand) {
                    before[index].reset(); // An edge across unmarked notes would claim too much.
                }
            }
            while (!edges.empty()) {
                const auto edge = edges.back();
                QColor grey = greys[std::erase(edges, edge)];
                grey.setAlphaF(0.7F * grey.alphaF());
                m_canvas.line(point(edge.first.note, edge.first.finger), point(n, edge.second), 6 * m_unit, grey);
            }
            for (const Finger finger : allFingers)
                if (users[indexOf(finger)] > 0)
                    paintMark(n, finger, (isDetailed() ? 7 : 12) * m_unit, greys[users[indexOf(finger)]], false);
        }
    }

    void paintModel(std::span<const Touch> fingering, std::span<const Touch> cover, const QColor& colour, bool square)
    {
        const double boldness = m_scene.options.study ? 1 : 1.7;
        std::optional<Step> before;
        for (const std::size_t n : m_notes) {
            const auto finger = fingerOf(fingering, n);
            if (!finger)
                continue;
            const bool covered = finger == fingerOf(cover, n);
            if (before && isDetailed() && !showsBars() && !(covered && before->finger == fingerOf(cover, before->note)))
                m_canvas.line(point(before->note, before->finger), point(n, *finger),
                              (square ? 1.1 : 1.7) * boldness * std::max(m_unit, 0.7), colour);
            if (!covered)
                paintMark(n, *finger, (square && showsBars() ? 2 : 3.6) * std::sqrt(boldness) * m_unit, colour, square);
            before = Step{n, *finger};
        }
    }

    Canvas& m_canvas;
    const Scene& m_scene;
    Hand m_hand;
    double m_unit;
    PerFinger<double> m_y{};
    std::vector<std::size_t> m_notes;
};

} // namespace

void paintDeparture(Canvas& canvas, const Theme& theme, QPointF centre, double radius)
{
    const std::array corners{QPointF(0, -radius), QPointF(radius, 0), QPointF(0, radius), QPointF(-radius, 0)};
    for (std::size_t corner = 0; corner < corners.size(); ++corner)
        canvas.line(centre + corners[corner], centre + corners[(corner + 1) % corners.size()], 1.7, theme.ink);
}

void paintLaneLines(Canvas& canvas, const Scene& scene)
{
    for (const Hand hand : bothHands) {
        const QRectF& lane = scene.geometry.lane(hand);
        if (lane.isEmpty())
            continue;
        canvas.box(lane, scene.theme.lane);
        canvas.box({lane.left(), lane.top(), 4, lane.height()}, scene.theme.note[hand]);
        canvas.label({lane.left() + 20, lane.center().y()}, hand == Hand::Right ? QObject::tr("RH") : QObject::tr("LH"),
                     12, true, scene.theme.faintInk);
        for (const Finger finger : allFingers) {
            const double y = scene.geometry.yOf(hand, finger);
            canvas.box({lane.left() + Geometry::gutter, y - 0.5, lane.width(), 1}, scene.theme.faintLine);
            canvas.label({lane.left() + Geometry::gutter - 10, y}, QString::number(numberOf(finger)),
                         std::min(11.0, scene.geometry.fingerSpacing()), false, scene.theme.faintInk);
        }
    }
}

void paintLanes(Canvas& canvas, const Scene& scene)
{
    for (const Hand hand : bothHands)
        if (!scene.geometry.lane(hand).isEmpty())
            LanePainter(canvas, scene, hand).paint();
}

} // namespace pollex
