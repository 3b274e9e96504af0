#include "ui/export/handout.h"

#include "core/models/essentials.h"
#include "core/music/chords.h"
#include "ui/document/model_shelf.h"
#include "ui/document/qt_text.h"
#include "ui/roll/layers.h"

#include <QFontMetricsF>
#include <QPageSize>

#include <utility>

namespace pollex {
namespace {

constexpr double margin = 56;
constexpr double titleHeight = 50;
constexpr double systemGap = 18;
constexpr double lead = 18; ///< From the gutter to a system's first note.
constexpr double staffStep = 8.6;
constexpr double remarkSize = 15;
constexpr double longestSheet = 12'000;

} // namespace

Handout::Handout(Score score, const QString& title, const HandoutOptions& options, ModelShelf& shelf,
                 std::stop_token stop)
    : m_score(std::move(score)), m_title(title.simplified()), m_options(options), m_extent(m_score.piece.notes)
{
    m_options.roll.forPrint = true;
    m_options.roll.blanks = options.fingers == HandoutOptions::Fingers::Blanks;
    if (m_options.roll.blanks)
        m_options.roll.lanes = LaneMode::Hidden; // They would give the answers away.
    if (!options.references)
        m_score.references.clear();
    if (!options.comments)
        m_score.comments.clear();
    chooseFingers(shelf, stop);
    fillPages(breakIntoSystems());
}

void Handout::chooseFingers(ModelShelf& shelf, std::stop_token stop)
{
    const ProjectSettings& settings = m_score.settings;
    const bool lanes = m_options.roll.lanes != LaneMode::Hidden;
    if (lanes || m_options.fingers == HandoutOptions::Fingers::Essential) {
        const Suggester suggester(shelf.model(settings.model), m_score.piece.notes, settings.handSize, stop);
        if (lanes)
            m_estimate = suggester.complete({}, stop);
        if (m_options.fingers == HandoutOptions::Fingers::Essential) {
            const Fingering all = std::exchange(
                m_score.fingering, essentialFingers(suggester, m_score.piece.notes, m_score.fingering, stop));
            // An excerpt must say how each hand starts.
            PerHand<std::optional<double>> start;
            for (std::size_t n = 0; n < all.size() && m_options.range; ++n) {
                const Note& note = m_score.piece.notes[n];
                if (note.onset >= m_options.range->start - 1e-6 &&
                    note.onset <= start[note.hand].value_or(note.onset) + chordWindow) {
                    start[note.hand] = start[note.hand].value_or(note.onset);
                    m_score.fingering[n] = all[n];
                }
            }
        }
    }
    if (lanes && !settings.compared.empty())
        m_compared = suggest(shelf.model(settings.compared), m_score.piece, {}, settings.handSize, stop);
    if (m_options.roll.blanks)
        std::ranges::fill(m_score.fingering, Touch());
}

QSizeF Handout::sheet() const
{
    if (m_options.paper == HandoutOptions::Paper::Continuous)
        return {1400, longestSheet};
    return QPageSize::size(m_options.paper == HandoutOptions::Paper::A4 ? QPageSize::A4 : QPageSize::Letter,
                           QPageSize::Inch) *
           unitsPerInch;
}

QSizeF Handout::pageSize(std::size_t page) const
{
    const bool trimmed = m_options.paper == HandoutOptions::Paper::Continuous;
    return {sheet().width(), trimmed ? m_pages[page].used + margin : sheet().height()};
}

/// A system takes as many notes as have room for their heads, ends at a bar line if it can, and is stretched to fit.
std::vector<Handout::System> Handout::breakIntoSystems() const
{
    constexpr double headRoom = 21;
    const std::vector<Note>& notes = m_score.piece.notes;
    const std::vector<Bar>& bars = m_score.piece.bars;
    const double width = sheet().width() - 2 * margin - Geometry::gutter - lead;
    const TimeSpan range = m_options.range.value_or(TimeSpan{0, m_extent.end + 1e-3});
    const auto noteFrom = [&](double time) { return std::ranges::lower_bound(notes, time - 1e-6, {}, &Note::onset); };

    std::vector<System> systems;
    for (double start = range.start; noteFrom(start) != noteFrom(range.end);) {
        const double longest = width / headRoom * 0.4;
        if (const double first = noteFrom(start)->onset; first > start + longest / 2) // A long silence is left out.
            start =
                bars.empty() ? first : std::max({start, bars[barAt(bars, first + 1e-6)].start, first - longest / 2});
        double end = start + longest;
        for (int round = 0; round < 2; ++round) {
            const std::span<const Note> passage(noteFrom(start), noteFrom(end));
            const auto altered =
                std::ranges::count_if(passage, [](const Note& note) { return note.pitch.alteration() != 0; });
            const bool manySigns = m_options.roll.axis == PitchAxis::Staff && 4 * altered > std::ssize(passage);
            end = std::min(end, start + width / (headRoom * (manySigns ? 1.45 : 1)) * Extent(passage, 0.04).usualGap);
        }
        const double roomy = end - start;
        const double barLine = bars.empty() ? start : bars[barAt(bars, end + 0.05 * roomy)].start;
        if (range.end <= end + 0.05 * roomy)
            end = range.end;
        else if (barLine > start + 0.3 * roomy)
            end = barLine;
        else if (auto cut = noteFrom(end); cut != notes.begin() && std::prev(cut)->onset > start + 0.7 * roomy)
            end = noteFrom(std::prev(cut)->onset - chordWindow)->onset;

        System& system = systems.emplace_back(System{{start, end}, width / std::max(end - start, 0.7 * roomy)});
        std::vector<Note> shown;
        std::copy_if(noteFrom(start - std::min(m_extent.longestNote, longest)), noteFrom(end),
                     std::back_inserter(shown),
                     [&](const Note& note) { return note.offset > start + 1e-6 && m_options.roll.hands[note.hand]; });
        system.extent = Extent(shown);
        start = end;
    }
    return systems;
}

void Handout::fillPages(std::vector<System> systems)
{
    const QFontMetricsF metrics(Canvas::font(remarkSize));
    const double bottom = sheet().height() - margin;
    const double left = margin + Geometry::gutter;
    const double width = sheet().width() - margin - left;
    m_pages.push_back({.used = margin + titleHeight});
    const auto takeRoom = [&](double height, double wanted) {
        if (m_pages.back().used + std::max(height, wanted) > bottom && m_pages.back().used > margin + titleHeight)
            m_pages.push_back({.used = margin});
        return std::exchange(m_pages.back().used, m_pages.back().used + height);
    };

    for (System& system : systems) {
        std::vector<Remark> remarks;
        double remarksHeight = 0;
        for (std::size_t index = 0; index < m_score.comments.size(); ++index) {
            const Comment& comment = m_score.comments[index];
            const bool starts = comment.span.start >= system.span.start - 1e-6;
            if (comment.span.start >= system.span.end - 1e-6 ||
                (!starts && comment.span.end <= system.span.start + 1e-6))
                continue;
            system.hasComments = true;
            if (!starts && &system != &systems.front())
                continue;
            for (const QString& line : (commentLetter(index) + ")  " + toQt(comment.text)).split('\n')) {
                const double height =
                    metrics.boundingRect(QRectF(0, 0, width, bottom), Qt::TextWordWrap, line + ' ').height() + 3;
                remarks.push_back({{left, 0, width, height}, line});
                remarksHeight += height;
            }
        }
        RollOptions layers = m_options.roll;
        layers.legend = layers.legend && &system == &systems.front();
        system.height = std::min(Geometry::heightFor(staffStep, layers, system.extent, system.hasComments),
                                 bottom - margin - titleHeight);
        system.top = takeRoom(system.height, system.height + std::min(remarksHeight, 200.0));
        m_pages.back().systems.push_back(system);
        for (Remark& remark : remarks) {
            remark.frame.moveTop(takeRoom(remark.frame.height(), 0));
            m_pages.back().remarks.push_back(remark);
        }
        m_pages.back().used += systemGap;
    }
}

void Handout::paintPage(QPainter& painter, std::size_t page) const
{
    const Theme theme = Theme::paper();
    const QSizeF size = pageSize(page);
    const double width = size.width() - 2 * margin;
    Canvas canvas(painter);
    canvas.box({QPointF(), size}, Qt::white);
    if (page == 0)
        canvas.text({margin, margin - 10, width, titleHeight}, Qt::AlignCenter,
                    QFontMetricsF(Canvas::font(24, true)).elidedText(m_title, Qt::ElideRight, width), 24, theme.ink,
                    true);
    if (pageCount() > 1)
        canvas.text({margin, size.height() - margin, width, margin * 0.6}, Qt::AlignCenter,
                    QString("%1 / %2").arg(page + 1).arg(pageCount()), 12, theme.faintInk);

    const ProjectSettings& settings = m_score.settings;
    const RollContent content{.piece = &m_score.piece,
                              .extent = m_extent,
                              .working = m_score.fingering,
                              .estimate = m_estimate,
                              .compared = m_compared,
                              .references = m_score.references,
                              .comments = m_score.comments,
                              .estimateTitle = ModelShelf::titleOf(settings.model),
                              .comparedTitle = ModelShelf::titleOf(settings.compared)};
    for (const System& system : m_pages[page].systems) {
        RollOptions layers = m_options.roll;
        layers.legend = layers.legend && &system == &m_pages.front().systems.front();
        const double used = Geometry::gutter + lead + (system.span.end - system.span.start) * system.pixelsPerSecond;
        const Geometry geometry({margin, system.top, layers.legend ? width : used, system.height}, layers,
                                system.extent, system.hasComments, system.span.start - lead / system.pixelsPerSecond,
                                system.pixelsPerSecond);
        paintRoll(canvas, Scene(content, RollState(), layers, geometry, theme, system.span));
    }
    for (const auto& [frame, text] : m_pages[page].remarks)
        canvas.text(frame, Qt::TextWordWrap, text, remarkSize, theme.ink);
}

} // namespace pollex
